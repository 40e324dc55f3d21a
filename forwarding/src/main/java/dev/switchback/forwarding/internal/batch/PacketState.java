package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * The one packet that a worker is handling by itself, outside the stages' loops. Places are addresses, named as in a
 * {@link FrameRecord}.
 */
public final class PacketState {
    /** A lone leg, three nested groups, and as many in a bypass. */
    private static final int MAX_LEGS = 7;

    /** The words of the legs that the packet passes, in order. */
    public final long[] legs = new long[MAX_LEGS];

    public int legCount;

    /** How many of the legs come before those of a bypass. */
    public int ownLegs;

    /** The number of the leg that the target chose, if that is a group. */
    public int legIndex;

    /** The word that the last lookup found. */
    public long target;

    /** The frame's first byte, or 0 for a packet that the router made. */
    public long start;

    public int inPort;
    public long first;
    public long top;
    public long end;

    /** The frame's length as it arrived. */
    public int frameBytes;

    public boolean arrivedLabelled;

    /** The top header's ethertype. This and the next two are {@link TopHeader}'s to write. */
    public int type;

    /** The four bytes that hold the top header's TTL as it will leave, the first lowest. */
    int ttlWord;

    /** The class, bottom bit and TTL of a label that took the top header's place. */
    int bits;

    /** The TTL that a bypass would inherit. */
    public int carriedTtl;

    /** One of {@link Hasher}'s states. */
    int hashState;

    /** Valid once {@link Hasher#ensure} has said so. */
    public int hash;

    /** Takes over what the stages know of a frame that has a target. */
    public void load(long frame) {
        first = FrameRecord.first(frame);
        top = FrameRecord.top(frame);
        end = FrameRecord.end(frame);
        frameBytes = FrameRecord.bytes(frame);
        arrivedLabelled = first != top || (FrameRecord.kind(frame) & FrameRecord.LABEL) != 0;
        target = FrameRecord.target(frame);
        legIndex = FrameRecord.legIndex(frame);
        hashState = FrameRecord.hashState(frame);
        hash = FrameRecord.hash(frame);
    }

    public void forgetHash() {
        hashState = Hasher.NOT_TRIED;
    }

    public boolean isLabelled() {
        return type == Ethernet.MPLS;
    }

    /** The top header's TTL as it will leave. */
    public int ttl() {
        return Mpls.ttl(bits);
    }

    public int trafficClass() {
        return Mpls.trafficClass(bits);
    }

    /** The {@link LegRecord} of one of the legs. */
    public long leg(int position) {
        return TargetWord.record(legs[position]);
    }

    /** The size of the labels that some of the legs push. */
    public int pushedBytes(int from, int to) {
        int bytes = 0;
        for (int position = from; position < to; position++) {
            bytes += LegRecord.pushedBytes(leg(position));
        }
        return bytes;
    }

    /** How many bytes one of the legs pops: none from a packet that has no label. */
    public int popBytes(int position) {
        return isLabelled() ? LegRecord.popBytes(leg(position)) : 0;
    }

    /** What lies beneath all the labels, or 0 if the stack has no bottom. */
    public long payload() {
        return isLabelled() ? Mpls.payload(top, end) : top;
    }
}
