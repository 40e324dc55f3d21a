package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Wire;
import org.agrona.UnsafeApi;

/**
 * What the fast path needs of each next hop, in half a cache line.
 *
 * <pre>
 * 0                 6            12                 16     24
 * | destination MAC | source MAC | longest frame    | port | address of the signal |
 * </pre>
 *
 * The longest frame is 0 for a next hop that the fast path must leave alone: one with VLAN tags or no address yet.
 */
public final class HopTable {
    private static final int SOURCE_TAIL = 8;
    private static final int LONGEST_FRAME = 12;
    private static final int PORT = 16;
    private static final int SIGNAL = 24;
    private static final int RECORD_BYTES = 32;

    private final long base;
    private final long scratch;
    private final Signals signals;

    public HopTable(Memory memory, int capacity, Signals signals) {
        this.base = memory.allocate((long) capacity * RECORD_BYTES);
        this.scratch = memory.allocate(Long.BYTES);
        this.signals = signals;
    }

    /** Fills the record of a next hop that no reader can see yet. */
    public void create(int hop, int[] header, int port, int signal) {
        long record = base + (long) hop * RECORD_BYTES;
        Wire.put32(record + SOURCE_TAIL, header[2]);
        UnsafeApi.putInt(record + LONGEST_FRAME, 0);
        UnsafeApi.putLong(record + PORT, port);
        UnsafeApi.putLong(record + SIGNAL, signals.address(signal));
    }

    /** Replaces the destination with one store, and then the longest frame. */
    public void update(int hop, int[] header, int longestFrameBytes) {
        long record = base + (long) hop * RECORD_BYTES;
        Wire.put32(scratch, header[0]);
        Wire.put32(scratch + 4, header[1]);
        UnsafeApi.putLongRelease(null, record, UnsafeApi.getLong(scratch));
        UnsafeApi.putIntRelease(null, record + LONGEST_FRAME, longestFrameBytes);
    }

    public long base() {
        return base;
    }

    /** The record of a leg's next hop. */
    public static long record(long base, long word) {
        return base + Word.hopOffset(word);
    }

    /** Whether the next hop is up and takes a frame of this length as it is. */
    public static boolean accepts(long record, int frameBytes) {
        return frameBytes <= UnsafeApi.getInt(record + LONGEST_FRAME) && isUp(record);
    }

    public static boolean isUp(long record) {
        return UnsafeApi.getByte(UnsafeApi.getLong(record + SIGNAL)) == 0;
    }

    public static void writeAddresses(long record, long frame) {
        UnsafeApi.putLong(frame, UnsafeApi.getLong(record));
        UnsafeApi.putInt(frame + SOURCE_TAIL, UnsafeApi.getInt(record + SOURCE_TAIL));
    }

    public static void writeHeader(long record, long frame, int ethertype) {
        writeAddresses(record, frame);
        Wire.put16(frame + Ethernet.TYPE, ethertype);
    }

    public static long port(long record) {
        return UnsafeApi.getLong(record + PORT);
    }
}
