package dev.switchback.forwarding.packet.internal;

import dev.switchback.forwarding.packet.DropReason;
import org.jspecify.annotations.Nullable;

/** What the two IP versions have in common. The version is read from the header itself. */
public final class Ip {
    private Ip() {}

    public static int version(long ip) {
        return Wire.u8(ip) >>> 4;
    }

    /** Why the bytes from {@code ip} to {@code end} hold no fixed IP header, or null if they do. */
    public static @Nullable DropReason absence(long ip, long end) {
        if (ip >= end) {
            return DropReason.TRUNCATED;
        }
        int version = version(ip);
        if (version != 4 && version != 6) {
            return DropReason.UNKNOWN_PAYLOAD;
        }
        return end - ip < (version == 4 ? Ipv4.BYTES : Ipv6.BYTES) ? DropReason.TRUNCATED : null;
    }

    /** What is wrong with a packet whose fixed header is present, or null if a router may act on it. */
    public static @Nullable DropReason fault(long ip, long end) {
        boolean ipv4 = version(ip) == 4;
        if (ipv4 && (Ipv4.headerBytes(ip) < Ipv4.BYTES || Ipv4.totalBytes(ip) < Ipv4.headerBytes(ip))) {
            return DropReason.BAD_IP_HEADER;
        }
        if (totalBytes(ip) > end - ip) {
            return DropReason.TRUNCATED;
        }
        return ipv4 && !Ipv4.checksumHolds(ip) ? DropReason.BAD_CHECKSUM : null;
    }

    /** Whether a whole and sound IP packet starts at {@code ip}, which may be 0. */
    public static boolean isSound(long ip, long end) {
        return ip != 0 && absence(ip, end) == null && fault(ip, end) == null;
    }

    public static void setTtl(long ip, int ttl) {
        if (version(ip) == 4) {
            Wire.putLe32(ip + Ipv4.TTL, Ipv4.withTtl(Wire.le32(ip + Ipv4.TTL), ttl));
        } else {
            Wire.put8(ip + Ipv6.HOP_LIMIT, ttl);
        }
    }

    public static int totalBytes(long ip) {
        return version(ip) == 4 ? Ipv4.totalBytes(ip) : Ipv6.totalBytes(ip);
    }

    /** The top three bits of the DSCP. */
    public static int trafficClass(long ip) {
        return version(ip) == 4 ? Ipv4.trafficClass(ip) : Ipv6.trafficClass(ip);
    }
}
