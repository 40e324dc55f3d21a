package dev.switchback.forwarding.packet.internal;

import dev.switchback.forwarding.internal.memory.Raw;
import java.nio.ByteOrder;

/** Big-endian fields at raw addresses. The caller has compared them with the frame's end. */
public final class Wire {
    private static final boolean SWAP = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN;

    private Wire() {}

    public static int u8(long at) {
        return Raw.u8(at);
    }

    public static int u16(long at) {
        char value = Raw.u16(at);
        return SWAP ? Character.reverseBytes(value) : value;
    }

    /** Compares with a constant, whose bytes the compiler then reverses in place of the field's. */
    public static boolean holds16(long at, int value) {
        return Raw.u16(at) == inMemory(value);
    }

    /** Whether a field has any of a constant's bits. */
    static boolean hasAny16(long at, int bits) {
        return (Raw.u16(at) & inMemory(bits)) != 0;
    }

    /** A 16-bit field as a plain load reads it. The compiler folds these shifts for a constant, but not a byte swap. */
    public static char inMemory(int value) {
        return (char) (SWAP ? value << 8 | (value >>> 8 & 0xFF) : value);
    }

    /** Two equal 32-bit fields, which are not negative, as a plain load reads them. */
    public static long twiceInMemory(int value) {
        long twice = (long) value << Integer.SIZE | value;
        return SWAP ? Long.reverseBytes(twice) : twice;
    }

    /** Two words in whichever order is cheapest, for a checksum, which does not depend on it. */
    static long twoWords(long at) {
        return Integer.toUnsignedLong(Raw.i32(at));
    }

    public static int i32(long at) {
        int value = Raw.i32(at);
        return SWAP ? Integer.reverseBytes(value) : value;
    }

    /** Four bytes with the first in the lowest bits, as most processors read them fastest. */
    public static int le32(long at) {
        int value = Raw.i32(at);
        return SWAP ? value : Integer.reverseBytes(value);
    }

    public static void putLe32(long at, int value) {
        Raw.put32(at, SWAP ? value : Integer.reverseBytes(value));
    }

    public static int le16(long at) {
        return SWAP ? Raw.u16(at) : Character.reverseBytes(Raw.u16(at));
    }

    public static void putLe16(long at, int value) {
        Raw.put16(at, SWAP ? value : Character.reverseBytes((char) value));
    }

    public static long le64(long at) {
        return SWAP ? Raw.i64(at) : Long.reverseBytes(Raw.i64(at));
    }

    public static void putLe64(long at, long value) {
        Raw.put64(at, SWAP ? value : Long.reverseBytes(value));
    }

    public static long i64(long at) {
        long value = Raw.i64(at);
        return SWAP ? Long.reverseBytes(value) : value;
    }

    public static void put8(long at, int value) {
        Raw.put8(at, value);
    }

    public static void put16(long at, int value) {
        Raw.put16(at, inMemory(value));
    }

    public static void put32(long at, int value) {
        Raw.put32(at, SWAP ? Integer.reverseBytes(value) : value);
    }

    public static void put64(long at, long value) {
        Raw.put64(at, SWAP ? Long.reverseBytes(value) : value);
    }

    public static void copy(long from, long to, int bytes) {
        Raw.copy(from, to, bytes);
    }

    public static void fill(long at, int bytes, int value) {
        Raw.fill(at, bytes, value);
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
