package dev.switchback.forwarding.internal.pipeline.parse;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Wire;

/** Steps over VLAN tags and sorts frames into lists by ethertype, with no branch on either for an ordinary frame. */
public final class Parser {
    private static final int OTHER = 0;
    private static final int TAG = Ethernet.TAG_BYTES;
    private static final int IPV4 = Long.BYTES;
    private static final int IPV6 = 2 * Long.BYTES;
    private static final int MPLS = 3 * Long.BYTES;

    private static final int MIN_FRAMES_FOR_PREDICTION = 16;

    /** By ethertype in memory order: the size of a tag, or the offset of the frame's list in {@link #heads}. */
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

    /** The address of the four lists' heads, which are 0 between batches. */
    private final long heads;

    public Parser(Memory memory, Batch batch) {
        this.batch = batch;
        heads = memory.allocateZeroed(4 * Long.BYTES);
    }

    /**
     * Adds some frames to the batch. A runt's slot reaches past the fields that are read here, and the next stage rules it
     * out by its length.
     */
    public void add(BurstFrames burst, int from, int to) {
        int unsorted = to - from >= MIN_FRAMES_FOR_PREDICTION ? addAlike(burst.inputs, burst.address, from, to) : from;
        if (unsorted < to) {
            sort(burst.inputs, burst.address, unsorted, to);
        }
    }

    /** Hands the lists over to the batch. */
    public void finish() {
        batch.labelled = take(MPLS);
        batch.ipv4 = take(IPV4);
        batch.ipv6 = take(IPV6);
        batch.others = take(OTHER);
    }

    /** Takes frames for as long as they are untagged, unicast and of one kind, and returns the index of the next. */
    private int addAlike(long[] inputs, long base, int from, int to) {
        int type = Raw.u16(base + Descriptor.offset(inputs[from]) + Ethernet.TYPE);
        int kind = KINDS[type];
        if (kind == TAG) {
            return from;
        }
        long frame = batch.end;
        long list = Raw.i64(heads + kind);
        int i = from;
        for (; i < to; i++, frame += FrameRecord.BYTES) {
            long start = base + Descriptor.offset(inputs[i]);
            if (Raw.u16(start + Ethernet.TYPE) != type || Ethernet.groupBit(start) != 0) {
                break;
            }
            int length = Descriptor.length(inputs[i]);
            FrameRecord.start(frame, list, i, start + Ethernet.BYTES, start + length, length);
            list = frame;
        }
        Raw.put64(heads + kind, list);
        batch.end = frame;
        return i;
    }

    private void sort(long[] inputs, long base, int from, int to) {
        long frame = batch.end;
        long lists = heads;
        for (int i = from; i < to; i++, frame += FrameRecord.BYTES) {
            long start = base + Descriptor.offset(inputs[i]);
            long packet = start + Ethernet.BYTES + (KINDS[Raw.u16(start + Ethernet.TYPE)] & TAG);
            long kind = KINDS[Raw.u16(packet - Short.BYTES)];
            if (kind == TAG) {
                packet += TAG;
                kind = KINDS[Raw.u16(packet - Short.BYTES)] & ~TAG;
            }
            if (Ethernet.groupBit(start) != 0 && kind != MPLS) {
                kind = OTHER;
            }
            int length = Descriptor.length(inputs[i]);
            FrameRecord.start(frame, Raw.i64(lists + kind), i, packet, start + length, length);
            Raw.put64(lists + kind, frame);
        }
        batch.end = frame;
    }

    private long take(int kind) {
        long list = Raw.i64(heads + kind);
        Raw.put64(heads + kind, 0);
        return list;
    }
}
