package dev.switchback.forwarding.packet.internal;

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

    private static boolean isTag(int type) {
        return type == VLAN || type == QINQ || type == EARLY_QINQ;
    }

    /** The type that announces an IP packet with this first byte. */
    public static int typeOfIp(int firstByte) {
        return firstByte >>> 4 == 6 ? IPV6 : IPV4;
    }

    /** A header up to its type, as 32-bit words. Of two tags, the outer is an 802.1ad service tag. */
    public static int[] header(long destination, long source, int[] vlanIds) {
        int[] words = new int[3 + vlanIds.length];
        words[0] = (int) (destination >>> 16);
        words[1] = (int) (destination << 16 | source >>> 32);
        words[2] = (int) source;
        for (int i = 0; i < vlanIds.length; i++) {
            words[3 + i] = (i < vlanIds.length - 1 ? QINQ : VLAN) << 16 | vlanIds[i];
        }
        return words;
    }

    /** Writes a {@link #header} and a type so that they end at {@code payload}, and returns where they start. */
    public static long prepend(long payload, int[] header, int type) {
        long frame = payload - 2 - 4L * header.length;
        for (int i = 0; i < header.length; i++) {
            Wire.put32(frame + 4L * i, header[i]);
        }
        Wire.put16(payload - 2, type);
        return frame;
    }

    public static long mac(long at) {
        return (long) Wire.u16(at) << 32 | Integer.toUnsignedLong(Wire.i32(at + 2));
    }

    public static void putMac(long at, long mac) {
        Wire.put16(at, (int) (mac >>> 32));
        Wire.put32(at + 2, (int) mac);
    }
}
