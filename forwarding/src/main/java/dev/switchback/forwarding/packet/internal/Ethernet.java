package dev.switchback.forwarding.packet.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * An Ethernet II header.
 *
 * <pre>
 * 0             6        12
 * | destination | source | up to two tags: TPID, VLAN id | type |
 * </pre>
 */
public final class Ethernet {
    public static final int SOURCE = 6;
    public static final int TYPE = 12;
    public static final int BYTES = 14;
    public static final int TAG_BYTES = 4;
    public static final int MAX_TAGS = 2;

    public static final int IPV4 = 0x0800;
    public static final int IPV6 = 0x86DD;
    public static final int MPLS = 0x8847;
    public static final int VLAN = 0x8100;
    public static final int QINQ = 0x88A8;
    private static final int EARLY_QINQ = 0x9100;

    private Ethernet() {}

    /** The header's length with its tags, which exceeds {@code frameBytes} if the frame is cut short. */
    public static int headerBytes(long frame, int frameBytes) {
        int bytes = BYTES;
        while (bytes <= frameBytes && bytes < BYTES + MAX_TAGS * TAG_BYTES && isTag(Wire.u16(frame + bytes - 2))) {
            bytes += TAG_BYTES;
        }
        return bytes;
    }

    public static boolean isTag(int type) {
        return type == VLAN || type == QINQ || type == EARLY_QINQ;
    }

    /** The type that announces an IP packet with this first byte. */
    public static int typeOfIp(int firstByte) {
        return firstByte >>> 4 == 6 ? IPV6 : IPV4;
    }

    /** The types of so many tags. Of two, the outer is an 802.1ad service tag. */
    public static int[] usualTagTypes(int count) {
        int[] types = new int[count];
        Arrays.setAll(types, i -> i < count - 1 ? QINQ : VLAN);
        return types;
    }

    /** A header up to its type, with each tag's four bytes. */
    public static byte[] header(long destination, long source, int[] tags) {
        ByteBuffer header = ByteBuffer.allocate(TYPE + tags.length * TAG_BYTES);
        header.putLong(destination << 16 | source >>> 32).putInt((int) source);
        Arrays.stream(tags).forEach(header::putInt);
        return header.array();
    }

    /** 1 if the frame is addressed to a multicast group or to all, and otherwise 0. */
    public static int groupBit(long frame) {
        return Wire.u8(frame) & 1;
    }

    public static long mac(long at) {
        return (long) Wire.u16(at) << 32 | Integer.toUnsignedLong(Wire.i32(at + 2));
    }

    public static void putMac(long at, long mac) {
        Wire.put16(at, (int) (mac >>> 32));
        Wire.put32(at + 2, (int) mac);
    }
}
