package dev.switchback.bench.workload;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.Comparator;
import java.util.SplittableRandom;

/** A prefix, or an address, as 128 bits. IPv4 takes the top 32. */
public record PrefixBits(boolean ipv6, long high, long low, int length) {
    /** Every IPv4 address. */
    public static final PrefixBits ALL4 = new PrefixBits(false, 0, 0, 0);

    /** The global unicast addresses of IPv6. */
    static final PrefixBits GLOBAL6 = new PrefixBits(true, 1L << 61, 0, 3);

    /** Orders prefixes of one family by their first address. */
    static final Comparator<PrefixBits> BY_ADDRESS = Comparator.comparing(PrefixBits::high, Long::compareUnsigned)
            .thenComparing(PrefixBits::low, Long::compareUnsigned);

    static PrefixBits of(Prefix prefix) {
        IpAddress start = prefix.address();
        return new PrefixBits(start.isIpv6(), start.high(), start.low(), prefix.length());
    }

    /** The engine's form. */
    public Prefix prefix() {
        return new Prefix(new IpAddress(ipv6, high, low), length);
    }

    /** The bits of IPv4. */
    public int bits4() {
        return (int) (high >>> 32);
    }

    /** A random address in this prefix, which must hold some that a router forwards to. */
    public PrefixBits randomHost(SplittableRandom random) {
        PrefixBits host;
        do {
            host = vary(length, ipv6 ? 128 : 32, random);
        } while (!host.isUnicast());
        return host;
    }

    /** A prefix of a new length that starts with the same {@code kept} bits, and goes on at random. */
    PrefixBits vary(int kept, int newLength, SplittableRandom random) {
        return new PrefixBits(
                ipv6,
                ((high & mask(kept)) | (random.nextLong() & ~mask(kept))) & mask(newLength),
                ((low & mask(kept - 64)) | (random.nextLong() & ~mask(kept - 64))) & mask(newLength - 64),
                newLength);
    }

    /** Whether this prefix holds the first address of another. */
    boolean covers(PrefixBits other) {
        return (other.high & mask(length)) == high && (other.low & mask(length - 64)) == low;
    }

    /** Whether this prefix starts where a router forwards to. */
    boolean isUnicast() {
        int first = (int) (high >>> 56);
        return ipv6 ? first >>> 5 == 1 : first != 0 && first != 127 && first < 224 && high >>> 48 != 0xa9fe;
    }

    private static long mask(int bits) {
        return bits <= 0 ? 0 : -1L << (64 - Math.min(64, bits));
    }
}
