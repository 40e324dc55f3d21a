package dev.switchback.forwarding.internal.pipeline.parse;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Frame;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Wire;

/** Steps over VLAN tags and sorts frames by ethertype, with no branch on what it reads. */
public final class Parser {
    private static final int IPV4 = 1;
    private static final int IPV6 = 2;
    private static final int MPLS = IPV4 | IPV6;

    /** By ethertype in memory order: one of the kinds above, or the size of a tag, or 0. */
    private static final byte[] KINDS = new byte[1 << Character.SIZE];

    static {
        for (int type = 0; type < KINDS.length; type++) {
            KINDS[Wire.inMemory(type)] = (byte) (Ethernet.isTag(type) ? Ethernet.TAG_BYTES : 0);
        }
        KINDS[Wire.inMemory(Ethernet.IPV4)] = IPV4;
        KINDS[Wire.inMemory(Ethernet.IPV6)] = IPV6;
        KINDS[Wire.inMemory(Ethernet.MPLS)] = MPLS;
    }

    private Parser() {}

    /**
     * Starts a batch with some of the 64 frames from {@code first}. A runt's slot reaches past the fields that are read
     * here, and the next stage rules it out by its length.
     */
    public static void parse(Batch batch, BurstFrames burst, int first, long frames) {
        long[] inputs = burst.inputs;
        long base = burst.address;
        long records = batch.records;
        long lowBits = 0;
        long highBits = 0;
        long toGroup = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            int k = Long.numberOfTrailingZeros(rest);
            long input = inputs[first + k];
            long start = base + Descriptor.offset(input);
            long type = start + Ethernet.TYPE;
            type += KINDS[Raw.u16(type)] & Ethernet.TAG_BYTES;
            type += KINDS[Raw.u16(type)] & Ethernet.TAG_BYTES;
            long kind = KINDS[Raw.u16(type)];
            lowBits |= (kind & 1) << k;
            highBits |= (kind >>> 1 & 1) << k;
            toGroup |= (long) Ethernet.groupBit(start) << k;
            int length = Descriptor.length(input);
            Frame.start(Batch.first(records, rest), type + Short.BYTES, start + length, length);
        }
        batch.labelled = lowBits & highBits;
        batch.ipv4 = lowBits & ~highBits;
        batch.ipv6 = highBits & ~lowBits;
        batch.arrivedLabelled = batch.labelled;
        batch.groupAddressed = toGroup & ~batch.labelled;
        batch.matched = 0;
        batch.grouped = 0;
        batch.chained = 0;
        batch.settled = 0;
        puntOthers(batch, frames & ~(lowBits | highBits));
    }

    private static void puntOthers(Batch batch, long frames) {
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            if (Frame.first(frame) <= Frame.end(frame)) {
                batch.punt(rest);
            }
        }
    }
}
