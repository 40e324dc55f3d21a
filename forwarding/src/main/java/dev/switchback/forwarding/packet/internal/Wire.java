package dev.switchback.forwarding.packet.internal;

import java.nio.ByteOrder;
import org.agrona.UnsafeApi;

/** Big-endian fields at raw addresses. Nothing is checked: the caller has compared with the frame's end. */
public final class Wire {
    private static final boolean SWAP = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;

    private Wire() {}

    public static int u8(long at) {
        return UnsafeApi.getByte(at) & 0xFF;
    }

    public static int u16(long at) {
        char value = (char) UnsafeApi.getShort(at);
        return SWAP ? Character.reverseBytes(value) : value;
    }

    public static int i32(long at) {
        int value = UnsafeApi.getInt(at);
        return SWAP ? Integer.reverseBytes(value) : value;
    }

    public static long i64(long at) {
        long value = UnsafeApi.getLong(at);
        return SWAP ? Long.reverseBytes(value) : value;
    }

    public static void put8(long at, int value) {
        UnsafeApi.putByte(at, (byte) value);
    }

    public static void put16(long at, int value) {
        UnsafeApi.putShort(at, SWAP ? Short.reverseBytes((short) value) : (short) value);
    }

    public static void put32(long at, int value) {
        UnsafeApi.putInt(at, SWAP ? Integer.reverseBytes(value) : value);
    }

    public static void put64(long at, long value) {
        UnsafeApi.putLong(at, SWAP ? Long.reverseBytes(value) : value);
    }

    public static void copy(long from, long to, int bytes) {
        UnsafeApi.copyMemory(from, to, bytes);
    }

    public static void fill(long at, int bytes, int value) {
        UnsafeApi.setMemory(at, bytes, (byte) value);
    }

    /** The sum of the 16-bit words of RFC 1071, not yet folded. */
    public static long sum(long at, int bytes) {
        long sum = 0;
        for (int i = 0; i + 1 < bytes; i += 2) {
            sum += u16(at + i);
        }
        return bytes % 2 == 0 ? sum : sum + ((long) u8(at + bytes - 1) << 8);
    }

    /** The Internet checksum of a sum below 2<sup>47</sup>; 0 if the sum included a right checksum. */
    public static int checksum(long sum) {
        long folded = (sum & 0xFFFF) + (sum >>> 16);
        folded = (folded & 0xFFFF) + (folded >>> 16);
        return (int) ~(folded + (folded >>> 16)) & 0xFFFF;
    }
}
