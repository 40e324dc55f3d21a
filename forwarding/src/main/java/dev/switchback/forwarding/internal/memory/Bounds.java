package dev.switchback.forwarding.internal.memory;

import java.util.Arrays;
import org.agrona.BitUtil;

/**
 * The checked mode's map of the address space: for each cache line, how many of its first bytes may be touched. Every
 * block starts on a line, so an access before a block, past its end or after it was freed is caught. A check allocates
 * nothing and takes no lock. Without the checked mode this class is never loaded.
 *
 * <pre>
 * address:  | 16 bits: region | 12 bits: mebibyte | 14 bits: line | 6 bits: byte |
 * </pre>
 */
final class Bounds {
    private static final int LINE_BITS = 6;
    private static final int LINES_PER_MEBIBYTE = 1 << 14;
    private static final int MEBIBYTES_PER_REGION = 1 << 12;

    /** Read without ordering: whatever published a block to a thread has published its lines here too. */
    private static final byte[][][] REGIONS = new byte[1 << 16][][];

    private Bounds() {}

    static void check(long at, long bytes) {
        if (bytes <= 0 || (at & Memory.LINE_BYTES - 1) + bytes > allowedBytes(at)) {
            checkEachLine(at, bytes);
        }
    }

    private static void checkEachLine(long at, long bytes) {
        long end = at + bytes;
        boolean inside = bytes >= 0;
        for (long line = at & -Memory.LINE_BYTES; line < end && bytes > 0 && inside; line += Memory.LINE_BYTES) {
            inside = Math.min(end - line, Memory.LINE_BYTES) <= allowedBytes(line);
        }
        if (!inside) {
            throw outside(at, bytes);
        }
    }

    private static AssertionError outside(long at, long bytes) {
        return new AssertionError(bytes + " bytes at 0x" + Long.toHexString(at) + " lie outside the engine's memory");
    }

    private static int allowedBytes(long line) {
        byte[][] region = line >>> 48 != 0 ? null : REGIONS[(int) (line >>> 32)];
        byte[] lines = region == null ? null : region[mebibyte(line)];
        return lines == null ? 0 : lines[lineInMebibyte(line)];
    }

    /** For a block that starts on a cache line. */
    static void allow(long block, long bytes) {
        long whole = bytes & -Memory.LINE_BYTES;
        mark(block, whole, Memory.LINE_BYTES);
        if (bytes > whole) {
            mark(block + whole, Memory.LINE_BYTES, (int) (bytes - whole));
        }
    }

    static void forbid(long block, long bytes) {
        mark(block, BitUtil.align(bytes, Memory.LINE_BYTES), 0);
    }

    private static synchronized void mark(long from, long bytes, int allowed) {
        for (long line = from; line < from + bytes; ) {
            int first = lineInMebibyte(line);
            int count = (int) Math.min(LINES_PER_MEBIBYTE - first, (from + bytes - line) >>> LINE_BITS);
            Arrays.fill(linesOf(line), first, first + count, (byte) allowed);
            line += (long) count << LINE_BITS;
        }
    }

    private static byte[] linesOf(long address) {
        int index = (int) (address >>> 32);
        byte[][] region = REGIONS[index];
        if (region == null) {
            region = new byte[MEBIBYTES_PER_REGION][];
            REGIONS[index] = region;
        }
        byte[] lines = region[mebibyte(address)];
        if (lines == null) {
            lines = new byte[LINES_PER_MEBIBYTE];
            region[mebibyte(address)] = lines;
        }
        return lines;
    }

    private static int mebibyte(long address) {
        return (int) address >>> 20;
    }

    private static int lineInMebibyte(long address) {
        return (int) address >>> LINE_BITS & LINES_PER_MEBIBYTE - 1;
    }
}
