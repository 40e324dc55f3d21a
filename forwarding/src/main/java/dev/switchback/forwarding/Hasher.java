package dev.switchback.forwarding;

import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.internal.FastHash;
import dev.switchback.forwarding.packet.internal.FlowKey;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Wire;

/** Hashes packets for one worker. A hash is returned unsigned in a {@code long}, and a failure is negative. */
final class Hasher {
    static final long TRUNCATED = -1;
    static final long FAILED = -2;

    private final FlowHash function;
    private final boolean isDefault;
    private final int seed;
    private final FlowKey key;

    Hasher(RouterConfig config) {
        function = config.hash();
        isDefault = function instanceof FastHash;
        seed = config.seed();
        key = new FlowKey(config.hashDepth(), config.hashPayload(), config.hashPorts());
    }

    long ofStack(long top, long end) {
        int words = key.ofStack(top, end);
        return words == FlowKey.TRUNCATED ? TRUNCATED : ofKey(words);
    }

    /** For a packet whose fixed header is present. */
    long ofIp(long ip, long end) {
        return ofKey(key.ofIp(ip, end, 0));
    }

    /** For a whole IPv4 packet without options, and with four bytes or more after its header. */
    long ofPlainIpv4(long ip) {
        if (!isDefault) {
            return ofIp(ip, ip + Ipv4.totalBytes(ip));
        }
        int ports = key.ipv4Ports(ip, Ipv4.BYTES, Ipv4.BYTES + 4);
        return Integer.toUnsignedLong(
                FastHash.ofIpv4(seed, Wire.i64(ip + Ipv4.SOURCE), Wire.u8(ip + Ipv4.PROTOCOL), ports));
    }

    /** For a whole IPv6 packet. */
    long ofIpv6(long ip) {
        long end = ip + Ipv6.totalBytes(ip);
        if (!isDefault) {
            return ofIp(ip, end);
        }
        return Integer.toUnsignedLong(FastHash.ofIpv6(
                seed,
                Wire.i64(ip + Ipv6.SOURCE),
                Wire.i64(ip + Ipv6.SOURCE + 8),
                Wire.i64(ip + Ipv6.DESTINATION),
                Wire.i64(ip + Ipv6.DESTINATION + 8),
                key.ipv6Tail(ip, end)));
    }

    private long ofKey(int words) {
        try {
            return Integer.toUnsignedLong(function.hash(seed, key.words(), words));
        } catch (RuntimeException e) {
            return FAILED;
        }
    }
}
