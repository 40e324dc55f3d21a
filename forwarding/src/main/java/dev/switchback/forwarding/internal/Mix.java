package dev.switchback.forwarding.internal;

/** The integer scrambler behind salts, buckets and entropy labels. Its constants are those of MurmurHash3. */
public final class Mix {
    private Mix() {}

    /** A bijection whose high bits depend on every bit of {@code x}. */
    public static int mix(int x) {
        int y = (x ^ x >>> 16) * 0x85EBCA6B;
        return (y ^ y >>> 13) * 0xC2B2AE35;
    }

    /** Maps {@code x}, taken as a fraction of 2<sup>32</sup>, onto 0 to {@code range - 1}. */
    public static int scale(int x, int range) {
        return (int) ((Integer.toUnsignedLong(x) * range) >>> 32);
    }
}
