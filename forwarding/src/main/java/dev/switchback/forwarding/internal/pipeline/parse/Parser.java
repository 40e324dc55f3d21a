package dev.switchback.forwarding.internal.pipeline.parse;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Wire;

/** Steps over VLAN tags and sorts frames by ethertype. Only a second tag takes a branch that depends on the frame. */
public final class Parser {
    private static final int OTHER = 0;
    private static final int TAG = Ethernet.TAG_BYTES;
    private static final int IPV4 = Long.BYTES;
    private static final int IPV6 = 2 * Long.BYTES;
    private static final int MPLS = 3 * Long.BYTES;

    private static final int MIN_FRAMES_FOR_PREDICTION = 16;

    /** By ethertype in memory order: the size of a tag, or the offset of the frame's set in {@link #sets}. */
    private static final byte[] KINDS = new byte[1 << Character.SIZE];

    static {
        for (int type = 0; type < KINDS.length; type++) {
            KINDS[Wire.inMemory(type)] = (byte) (Ethernet.isTag(type) ? TAG : OTHER);
        }
        KINDS[Wire.inMemory(Ethernet.IPV4)] = IPV4;
        KINDS[Wire.inMemory(Ethernet.IPV6)] = IPV6;
        KINDS[Wire.inMemory(Ethernet.MPLS)] = MPLS;
    }

    private final Batch batch;

    /** The address of the four sets, which are empty between batches. */
    private final long sets;

    /** Whether the last batch had frames of only one kind. */
    private boolean alikeLately;

    public Parser(Memory memory, Batch batch) {
        this.batch = batch;
        sets = memory.allocateZeroed(4 * Long.BYTES);
    }

    /**
     * Starts a batch with some of the 64 frames from {@code first}. A runt's slot reaches past the fields that are read
     * here, and the next stage rules it out by its length.
     */
    public void parse(BurstFrames burst, int first, long frames) {
        boolean anyToGroup = false;
        long unsorted = alikeLately && (frames & frames + 1) == 0 ? sortAlike(burst, first, frames) : frames;
        for (long rest = unsorted; rest != 0; rest &= rest + Long.lowestOneBit(rest)) {
            int k = Long.numberOfTrailingZeros(rest);
            int run = Long.numberOfTrailingZeros(~(rest >>> k));
            anyToGroup |= sort(burst.inputs, burst.address, first + k, first + k + run, Long.lowestOneBit(rest));
        }
        batch.arrivedLabelled = take(MPLS);
        batch.ipv4 = take(IPV4);
        batch.ipv6 = take(IPV6);
        alikeLately = Long.bitCount(frames) >= MIN_FRAMES_FOR_PREDICTION
                && (frames == batch.arrivedLabelled || frames == batch.ipv4 || frames == batch.ipv6);
        batch.groupAddressed = anyToGroup ? groupAddressed(burst, first, batch.ipv4 | batch.ipv6) : 0;
        batch.popped = 0;
        batch.matched = 0;
        batch.counted = 0;
        batch.grouped = 0;
        batch.unproven = 0;
        batch.paired = 0;
        batch.chained = 0;
        batch.settled = 0;
        for (long rest = take(OTHER); rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            if (FrameRecord.first(frame) <= FrameRecord.end(frame)) {
                batch.punt(rest);
            }
        }
    }

    /** Takes the first frames for as long as they are untagged, unicast and of one kind, and returns the others. */
    private long sortAlike(BurstFrames burst, int first, long frames) {
        long[] inputs = burst.inputs;
        long base = burst.address;
        int type = Raw.u16(base + Descriptor.offset(inputs[first]) + Ethernet.TYPE);
        int kind = KINDS[type];
        int to = kind == TAG ? first : first + Long.bitCount(frames);
        long frame = batch.records;
        int i = first;
        for (; i < to; i++, frame += FrameRecord.BYTES) {
            long start = base + Descriptor.offset(inputs[i]);
            if (Raw.u16(start + Ethernet.TYPE) != type || Ethernet.groupBit(start) != 0) {
                break;
            }
            long length = Descriptor.length(inputs[i]);
            FrameRecord.setArrival(frame, start + length, (int) length);
            FrameRecord.setFirst(frame, start + Ethernet.BYTES);
        }
        long alike = i == first ? 0 : -1L >>> (first - i);
        Raw.put64(sets + (kind & ~TAG), alike);
        return frames & ~alike;
    }

    /** Sorts a run of frames. Says whether any is addressed to a group. */
    private boolean sort(long[] inputs, long base, int from, int to, long firstBit) {
        long frame = Batch.first(batch.records, firstBit);
        long bit = firstBit;
        int firstBytes = 0;
        for (int i = from; i < to; i++) {
            long start = base + Descriptor.offset(inputs[i]);
            long length = Descriptor.length(inputs[i]);
            FrameRecord.setArrival(frame, start + length, (int) length);
            firstBytes |= Wire.u8(start);
            long packet = start + Ethernet.BYTES + (KINDS[Raw.u16(start + Ethernet.TYPE)] & TAG);
            long kind = KINDS[Raw.u16(packet - Short.BYTES)];
            if (kind == TAG) {
                packet += TAG;
                kind = KINDS[Raw.u16(packet - Short.BYTES)] & ~TAG;
            }
            FrameRecord.setFirst(frame, packet);
            Raw.put64(sets + kind, Raw.i64(sets + kind) | bit);
            bit += bit;
            frame += FrameRecord.BYTES;
        }
        return (firstBytes & 1) != 0;
    }

    private long take(int kind) {
        long frames = Raw.i64(sets + kind);
        Raw.put64(sets + kind, 0);
        return frames;
    }

    private static long groupAddressed(BurstFrames burst, int first, long frames) {
        long toGroup = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            int k = Long.numberOfTrailingZeros(rest);
            toGroup |= (long) Ethernet.groupBit(burst.address + Descriptor.offset(burst.inputs[first + k])) << k;
        }
        return toGroup;
    }
}
