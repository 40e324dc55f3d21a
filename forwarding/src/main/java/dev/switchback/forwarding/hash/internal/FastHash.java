package dev.switchback.forwarding.hash.internal;

import com.google.auto.service.AutoService;
import dev.switchback.forwarding.hash.FlowHash;

/** The default hash: one multiplication for each pair of words. */
@AutoService(FlowHash.class)
public final class FastHash implements FlowHash {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    @Override
    public String name() {
        return "fast";
    }

    @Override
    public int hash(int seed, int[] key, int words) {
        long state = Integer.toUnsignedLong(seed);
        int i = 0;
        for (; i + 1 < words; i += 2) {
            state = absorb(state, pair(key[i], key[i + 1]));
        }
        return (int) (i < words ? absorb(state, pair(key[i], 0)) : state);
    }

    /** Takes in a key's last two words, and returns the hash, unsigned. */
    public static long finish(long state, long pair) {
        return Integer.toUnsignedLong((int) absorb(state, pair));
    }

    private static long pair(int first, int second) {
        return (long) first << 32 | Integer.toUnsignedLong(second);
    }

    /** Takes in two words of a key, the first in the high half. The first state is the seed, unsigned. */
    public static long absorb(long state, long pair) {
        long product = (state ^ pair) * GOLDEN_RATIO;
        return product ^ product >>> 32;
    }
}
