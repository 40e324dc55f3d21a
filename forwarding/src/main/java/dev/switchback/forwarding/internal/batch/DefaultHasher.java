package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.hash.internal.FastHash;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.FlowKey;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/** Takes the default hash of the usual packets straight from their headers, without gathering a {@link FlowKey}. */
final class DefaultHasher {
    /** In place of a hash: the packet needs its key gathered. */
    static final long UNUSUAL = -1;

    private static final int PAIR_BYTES = 2 * Mpls.BYTES;
    private static final int IPV4_WITH_PORTS_BYTES = Ipv4.BYTES + 4;

    private final FlowKey key;
    private final long seed;
    private final int depthBytes;

    DefaultHasher(EngineSettings settings, FlowKey key) {
        this.key = key;
        seed = Integer.toUnsignedLong(settings.seed());
        depthBytes = settings.hashPayload() ? settings.hashDepth() * Mpls.BYTES : 0;
    }

    /** The unsigned hash of a frame that a lookup has checked, or {@link #UNUSUAL}. */
    long of(long frame) {
        long top = FrameRecord.top(frame);
        int kind = FrameRecord.kind(frame);
        if (FrameRecord.poppedBytes(frame) != 0) {
            return UNUSUAL;
        }
        if (kind == FrameRecord.IPV4) {
            return ofIpv4(seed, top);
        }
        return kind == FrameRecord.IPV6 ? ofIpv6(top, FrameRecord.end(frame)) : ofStack(top, FrameRecord.end(frame));
    }

    private long ofIpv4(long state, long ip) {
        long protocolAndPorts = (long) Wire.u8(ip + Ipv4.PROTOCOL) << Integer.SIZE | ports(ip);
        return FastHash.finish(FastHash.absorb(state, Wire.i64(ip + Ipv4.SOURCE)), protocolAndPorts);
    }

    private long ports(long ip) {
        return Integer.toUnsignedLong(key.ipv4Ports(ip, Ipv4.BYTES, IPV4_WITH_PORTS_BYTES));
    }

    private long ofIpv6(long ip, long end) {
        long state = seed;
        for (int at = Ipv6.SOURCE; at < Ipv6.BYTES; at += Long.BYTES) {
            state = FastHash.absorb(state, Wire.i64(ip + at));
        }
        return FastHash.finish(state, key.ipv6Tail(ip, end));
    }

    /** For ordinary labels, two at a time, above plain IPv4 or an entropy label. */
    private long ofStack(long top, long end) {
        long state = seed;
        long last = Math.min(top + depthBytes, end - IPV4_WITH_PORTS_BYTES) - PAIR_BYTES;
        for (long at = top; at <= last; at += PAIR_BYTES) {
            int first = Wire.i32(at);
            int second = Wire.i32(at + Mpls.BYTES);
            long upper = (long) Mpls.label(first) << Integer.SIZE;
            if (Mpls.label(first) < Mpls.FIRST_UNRESERVED) {
                return UNUSUAL;
            }
            if (Mpls.isBottom(first)) {
                return afterOddLabel(state, upper, at + Mpls.BYTES);
            }
            if (Mpls.label(second) < Mpls.FIRST_UNRESERVED) {
                return at < last ? withEntropy(state, upper, second, Wire.i32(at + PAIR_BYTES)) : UNUSUAL;
            }
            state = FastHash.absorb(state, upper | Mpls.label(second));
            if (Mpls.isBottom(second)) {
                return isPlainIpv4(at + PAIR_BYTES) ? ofIpv4(state, at + PAIR_BYTES) : UNUSUAL;
            }
        }
        return UNUSUAL;
    }

    private static long withEntropy(long state, long upper, int indicator, int entropy) {
        return Mpls.label(indicator) == Mpls.ENTROPY_INDICATOR
                        && !Mpls.isBottom(indicator)
                        && Mpls.label(entropy) >= Mpls.FIRST_UNRESERVED
                ? FastHash.finish(state, upper | Mpls.label(entropy))
                : UNUSUAL;
    }

    /** An odd number of labels shifts the pairs of words by one. */
    private long afterOddLabel(long state, long upper, long ip) {
        if (!isPlainIpv4(ip)) {
            return UNUSUAL;
        }
        long addresses = Wire.i64(ip + Ipv4.SOURCE);
        long afterSource = FastHash.absorb(state, upper | addresses >>> Integer.SIZE);
        long afterProtocol = FastHash.absorb(afterSource, addresses << Integer.SIZE | Wire.u8(ip + Ipv4.PROTOCOL));
        return FastHash.finish(afterProtocol, ports(ip) << Integer.SIZE);
    }

    private static boolean isPlainIpv4(long ip) {
        return Wire.u8(ip) == Ipv4.PLAIN && Ipv4.totalBytes(ip) >= IPV4_WITH_PORTS_BYTES;
    }
}
