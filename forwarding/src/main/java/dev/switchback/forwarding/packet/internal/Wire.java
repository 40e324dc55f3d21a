package dev.switchback.forwarding.packet.internal;

import java.nio.ByteOrder;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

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

    /** Compares with a constant, whose bytes the compiler then reverses in place of the field's. */
    public static boolean holds16(long at, int value) {
        return UnsafeApi.getShort(at) == inMemory(value);
    }

    /** Whether a field has any of a constant's bits. */
    static boolean hasAny16(long at, int bits) {
        return (UnsafeApi.getShort(at) & inMemory(bits)) != 0;
    }

    /** Shifts, which the compiler folds for a constant where it would not fold a byte swap. */
    private static short inMemory(int value) {
        return (short) (SWAP ? value << 8 | (value >>> 8 & 0xFF) : value);
    }

    /** Two words in whichever order is cheapest, for a checksum, which does not depend on it. */
    static long twoWords(long at) {
        return Integer.toUnsignedLong(UnsafeApi.getInt(at));
    }

    public static int i32(long at) {
        int value = UnsafeApi.getInt(at);
        return SWAP ? Integer.reverseBytes(value) : value;
    }

    /** Four bytes with the first in the lowest bits, as most processors read them fastest. */
    static int le32(long at) {
        int value = UnsafeApi.getInt(at);
        return SWAP ? value : Integer.reverseBytes(value);
    }

    static void putLe32(long at, int value) {
        UnsafeApi.putInt(at, SWAP ? value : Integer.reverseBytes(value));
    }

    public static long i64(long at) {
        long value = UnsafeApi.getLong(at);
        return SWAP ? Long.reverseBytes(value) : value;
    }

    public static void put8(long at, int value) {
        UnsafeApi.putByte(at, (byte) value);
    }

    public static void put16(long at, int value) {
        UnsafeApi.putShort(at, inMemory(value));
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

    /** A short frame is copied word by word, because the call to the JVM's routine costs more than the copy. */
    public static void copyIn(byte @Nullable [] array, long from, long to, int bytes) {
        if (array == null && bytes >= 32 && bytes <= 96) {
            copy32(from, to);
            if (bytes > 64) {
                copy32(from + 32, to + 32);
            }
            copy32(from + bytes - 32, to + bytes - 32);
        } else {
            UnsafeApi.copyMemory(array, from, null, to, bytes);
        }
    }

    private static void copy32(long from, long to) {
        for (int i = 0; i < 32; i += Long.BYTES) {
            UnsafeApi.putLong(to + i, UnsafeApi.getLong(from + i));
        }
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
