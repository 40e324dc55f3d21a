package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Ethernet;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A next hop. Its Ethernet header for MPLS is 14, 18 or 22 bytes long, and three overlapping pieces cover any of those without a
 * branch. The first piece holds the whole destination and is written last, so one store changes the neighbour's address.
 *
 * <pre>
 * 0              8                    16           24       32     40            42  44   48       56
 * | bytes 0 to 7 | the 8 bytes before | the last 8 | signal | port | header size |   | id | bypass | MTU |
 * 64                                  128
 * | the LegRecord of a plain swap     | for each traffic class, its bypass group's TargetWord or NONE |
 * </pre>
 *
 * The MTU is negative while the neighbour has no address.
 */
public final class HopRecord {
    public static final int BYTES = 3 * Memory.LINE_BYTES;

    private static final int HEAD = 0;
    private static final int MIDDLE = 8;
    private static final int MTU = 56;
    private static final int TAIL = 16;
    private static final int SIGNAL = 24;
    private static final int PORT = 32;
    private static final int HEADER_BYTES = 40;
    private static final int ID = 44;
    private static final int COMMON_BYPASS = 48;
    private static final int SWAP_LEG = 64;
    private static final int BYPASSES = 128;

    private HopRecord() {}

    /** Writes a next hop with no address yet, where no worker can reach it. {@code header} lacks the type. */
    public static void write(long hop, Signals signals, int id, int port, int signal, byte[] header) {
        Raw.fill(hop, BYTES, 0);
        ByteBuffer pieces = ByteBuffer.allocate(Short.BYTES + header.length + Short.BYTES)
                .put(Short.BYTES, header)
                .putShort(Short.BYTES + header.length, (short) Ethernet.MPLS)
                .order(ByteOrder.nativeOrder());
        Raw.put64(hop + MIDDLE, pieces.getLong(pieces.capacity() - 2 * Long.BYTES));
        Raw.put32(hop + MTU, -1);
        Raw.put64(hop + TAIL, pieces.getLong(pieces.capacity() - Long.BYTES));
        Raw.put64(hop + SIGNAL, signals.address(signal));
        Raw.put64(hop + PORT, port);
        Raw.put16(hop + HEADER_BYTES, header.length + Short.BYTES);
        Raw.put32(hop + ID, id);
        LegRecord.writePlainSwap(swapLeg(hop), signals, hop);
    }

    /** Publishes the neighbour's address. {@code mtu} is negative if there is none. */
    public static void update(long hop, byte[] header, int mtu) {
        Raw.put64Release(
                hop + HEAD,
                ByteBuffer.wrap(header).order(ByteOrder.nativeOrder()).getLong());
        Raw.put32Release(hop + MTU, mtu);
        LegRecord.setLongestPlainSwap(
                swapLeg(hop), mtu < 0 || header.length > Ethernet.TYPE ? 0 : Ethernet.BYTES + mtu);
    }

    /** The record of the legs that swap one label for another toward this next hop, and do no more. */
    public static long swapLeg(long hop) {
        return hop + SWAP_LEG;
    }

    public static long ofSwapLeg(long leg) {
        return leg - SWAP_LEG;
    }

    public static int id(long hop) {
        return Raw.i32(hop + ID);
    }

    static long signalAddress(long hop) {
        return Raw.i64(hop + SIGNAL);
    }

    /** A plain load, ordered only against the start of the burst. */
    public static boolean isUp(long hop) {
        return Raw.u8(signalAddress(hop)) == 0;
    }

    public static int mtu(long hop) {
        return Raw.i32(hop + MTU);
    }

    public static long port(long hop) {
        return Raw.i64(hop + PORT);
    }

    /** Where the word lies of the bypass that serves every class, which is {@link TargetWord#NONE} if they differ. */
    public static long commonBypassAddress(long hop) {
        return hop + COMMON_BYPASS;
    }

    /** Where the word of a class's bypass lies. */
    public static long bypassAddress(long hop, int trafficClass) {
        return hop + BYPASSES + (long) trafficClass * Long.BYTES;
    }

    /** For a next hop with no VLAN tag. */
    public static void writeUntaggedMplsHeader(long hop, long frame) {
        Raw.put64(frame + Ethernet.BYTES - Long.BYTES, Raw.i64(hop + TAIL));
        Raw.put64(frame, Raw.i64(hop + HEAD));
    }

    public static int headerBytes(long hop) {
        return Raw.u16(hop + HEADER_BYTES);
    }

    /** Writes the header so that it ends at {@code packet}. It may spoil two bytes in front of the header. */
    public static void prependMplsHeader(long hop, long packet) {
        Raw.put64(packet - Long.BYTES, Raw.i64(hop + TAIL));
        Raw.put64(packet - 2 * Long.BYTES, Raw.i64(hop + MIDDLE));
        Raw.put64(packet - headerBytes(hop), Raw.i64(hop + HEAD));
    }
}
