package dev.switchback.forwarding.internal.memory;

import java.nio.ByteBuffer;
import org.agrona.BufferUtil;
import org.agrona.UnsafeApi;
import org.jspecify.annotations.Nullable;

/**
 * Every load and store at a raw address, in the processor's byte order. With {@code -Dswitchback.checked=true} each is
 * held against {@link Bounds} first. The flag is a constant, so without it the compiler leaves no trace of the check.
 */
public final class Raw {
    /** Whether this JVM runs in the checked mode. */
    public static final boolean CHECKED = Boolean.getBoolean("switchback.checked");

    /** What {@link #copyShort} copies. */
    public static final int SHORT_BYTES = 80;

    private Raw() {}

    private static long checked(long at, long bytes) {
        if (CHECKED) {
            Bounds.check(at, bytes);
        }
        return at;
    }

    /** A zeroed buffer that the garbage collector frees, and whose addresses may be used while it is reachable. */
    public static ByteBuffer collectable(int bytes) {
        ByteBuffer buffer = BufferUtil.allocateDirectAligned(bytes, Memory.LINE_BYTES);
        if (CHECKED) {
            Bounds.allow(BufferUtil.address(buffer), bytes);
        }
        return buffer;
    }

    public static int u8(long at) {
        return UnsafeApi.getByte(checked(at, Byte.BYTES)) & 0xFF;
    }

    public static int u8Acquire(long at) {
        return UnsafeApi.getByteAcquire(null, checked(at, Byte.BYTES)) & 0xFF;
    }

    public static char u16(long at) {
        return UnsafeApi.getChar(checked(at, Character.BYTES));
    }

    public static int i32(long at) {
        return UnsafeApi.getInt(checked(at, Integer.BYTES));
    }

    public static long i64(long at) {
        return UnsafeApi.getLong(checked(at, Long.BYTES));
    }

    public static long i64Acquire(long at) {
        return UnsafeApi.getLongAcquire(null, checked(at, Long.BYTES));
    }

    public static void put8(long at, int value) {
        UnsafeApi.putByte(checked(at, Byte.BYTES), (byte) value);
    }

    public static void put8Volatile(long at, int value) {
        UnsafeApi.putByteVolatile(null, checked(at, Byte.BYTES), (byte) value);
    }

    public static void put16(long at, int value) {
        UnsafeApi.putChar(checked(at, Character.BYTES), (char) value);
    }

    public static void put32(long at, int value) {
        UnsafeApi.putInt(checked(at, Integer.BYTES), value);
    }

    public static void put32Release(long at, int value) {
        UnsafeApi.putIntRelease(null, checked(at, Integer.BYTES), value);
    }

    public static void put64(long at, long value) {
        UnsafeApi.putLong(checked(at, Long.BYTES), value);
    }

    public static void put64Release(long at, long value) {
        UnsafeApi.putLongRelease(null, checked(at, Long.BYTES), value);
    }

    /** Stores {@code value} if {@code expected} is still there. */
    public static void replace64(long at, long expected, long value) {
        UnsafeApi.compareAndSetLong(null, checked(at, Long.BYTES), expected, value);
    }

    public static void fill(long at, long bytes, int value) {
        UnsafeApi.setMemory(checked(at, bytes), bytes, (byte) value);
    }

    public static void copy(long from, long to, long bytes) {
        UnsafeApi.copyMemory(checked(from, bytes), checked(to, bytes), bytes);
    }

    /**
     * Copies from a caller's buffer, whose own bounds the caller has checked. A short frame goes word by word, because
     * the call to the JVM's routine costs more than the copy.
     */
    public static void copyIn(byte @Nullable [] array, long from, long to, int bytes) {
        checked(to, bytes);
        if (array == null && bytes >= 40 && bytes <= 80) {
            copy40(from, to);
            copy40(from + bytes - 40, to + bytes - 40);
        } else if (array == null && bytes > 80 && bytes <= 120) {
            copy40(from, to);
            copy40(from + 40, to + 40);
            copy40(from + bytes - 40, to + bytes - 40);
        } else {
            UnsafeApi.copyMemory(array, from, null, to, bytes);
        }
    }

    /** Copies {@link #SHORT_BYTES} from a caller's memory, as {@link #copyIn} does. */
    public static void copyShort(long from, long to) {
        copy40(from, checked(to, SHORT_BYTES));
        copy40(from + 40, to + 40);
    }

    /** As a loop, this compiles to half as many instructions again. */
    private static void copy40(long from, long to) {
        UnsafeApi.putLong(to, UnsafeApi.getLong(from));
        UnsafeApi.putLong(to + 8, UnsafeApi.getLong(from + 8));
        UnsafeApi.putLong(to + 16, UnsafeApi.getLong(from + 16));
        UnsafeApi.putLong(to + 24, UnsafeApi.getLong(from + 24));
        UnsafeApi.putLong(to + 32, UnsafeApi.getLong(from + 32));
    }
}
