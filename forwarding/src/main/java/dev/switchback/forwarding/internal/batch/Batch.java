package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * Up to 64 frames of a burst on their way through the stages. Frame k has a {@link FrameRecord}, and bit k in each of
 * the sets here. A stage loops over one set, and sorts its frames into others by arithmetic, so that the processor meets
 * no branch that depends on the kind of frame.
 */
public final class Batch {
    public static final int CAPACITY = Long.SIZE;

    /** The address of frame 0's record. */
    public final long records;

    /** The tables' version for this burst. */
    public long version;

    /** The time that the host gave with this burst. */
    public long nowNs;

    /** Those that came with a label. */
    public long arrivedLabelled;

    /** Those that came to a broadcast or multicast MAC address, and without a label. */
    public long groupAddressed;

    /** Those from which a label has been popped to look up again. */
    public long popped;

    /** Those whose top header is IPv4. */
    public long ipv4;

    /** The same for IPv6. */
    public long ipv6;

    /** Those whose lookup gave a leg or a group. */
    public long matched;

    /** Those that the entry of their last lookup has counted, so that the per-packet path does not count them again. */
    public long counted;

    /** Those whose lookup gave a group that has not chosen yet. */
    public long grouped;

    /** Those whose group must be asked more than its first choice. */
    public long unproven;

    /** Those whose record has the flow's hash. */
    public long hashed;

    /** Those that pass two legs, the second in a nested group or a bypass, and only push there. */
    public long paired;

    /** Those that pass any other chain of more than one leg. */
    public long chained;

    /** Those that are punted or dropped, and whose record has their outcome. */
    public long settled;

    public Batch(Memory memory) {
        records = memory.allocateZeroed((long) CAPACITY * FrameRecord.BYTES);
    }

    /** The record of the lowest frame in a set. */
    public static long first(long records, long frames) {
        return records + (long) Long.numberOfTrailingZeros(frames) * FrameRecord.BYTES;
    }

    /** Whether the lowest frame of a set has a label on top. */
    public boolean isLabelled(long frames) {
        return ((ipv4 | ipv6) & Long.lowestOneBit(frames)) == 0;
    }

    /** The traffic class of the lowest frame of a set. */
    public int trafficClass(long frames) {
        long top = FrameRecord.top(first(records, frames));
        return isLabelled(frames) ? Mpls.trafficClass(Wire.i32(top)) : Ip.trafficClass(top);
    }

    /** Hands the lowest frame of a set to the host. */
    public void punt(long frames) {
        FrameRecord.setOutcome(first(records, frames), FrameRecord.PUNT);
        settled |= Long.lowestOneBit(frames);
    }

    /** Drops the lowest frame of a set, for a reason that causes no ICMP error. */
    public void drop(long frames, DropReason reason) {
        FrameRecord.setOutcome(first(records, frames), reason.ordinal());
        settled |= Long.lowestOneBit(frames);
    }
}
