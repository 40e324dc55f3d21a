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

    /** The hash of an unlabelled IPv4 packet, whose first two words are read as one. */
    public static int ofIpv4(int seed, long addresses, int protocol, int ports) {
        return (int) absorb(absorb(Integer.toUnsignedLong(seed), addresses), pair(protocol, ports));
    }

    /** The hash of an unlabelled IPv6 packet, whose words are read two at a time. */
    public static int ofIpv6(int seed, long sourceHigh, long sourceLow, long high, long low, long tail) {
        long afterSource = absorb(absorb(Integer.toUnsignedLong(seed), sourceHigh), sourceLow);
        return (int) absorb(absorb(absorb(afterSource, high), low), tail);
    }

    private static long pair(int first, int second) {
        return (long) first << 32 | Integer.toUnsignedLong(second);
    }

    private static long absorb(long state, long pair) {
        long product = (state ^ pair) * GOLDEN_RATIO;
        return product ^ product >>> 32;
    }
}
