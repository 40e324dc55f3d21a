package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Wire;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.IntHashSet;

/**
 * Which IP packets are not for transit: those for the router's host, and those that may not leave their link. Each
 * family has a filter that clears nearly every transit packet with one load. Immutable.
 */
public final class LocalAddresses {
    private static final int FILTER_WORDS = 1 << 10;
    private static final int LONGEST_SUBNET_WITH_BROADCAST = 30;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    /** By the first byte of an IPv4 source. */
    private static final boolean[] MAYBE_MARTIAN = new boolean[256];

    static {
        for (int block = 0; block <= 0xFFFF; block++) {
            MAYBE_MARTIAN[block >>> 8] |= Ipv4.isMartianSource(block << 16);
        }
    }

    /** A bit for each /16 that holds any local IPv4 destination. */
    private final long[] ipv4Blocks = new long[FILTER_WORDS];

    /** A bit for the hash of each own IPv6 address. */
    private final long[] ipv6Hashes;

    private final IntHashSet ownIpv4 = new IntHashSet();
    private final IntHashSet subnetBroadcasts = new IntHashSet();
    private final IpAddress[] ownIpv6;

    LocalAddresses(List<IpAddress> own, List<Prefix> subnets) {
        own.stream().filter(address -> !address.isIpv6()).forEach(address -> ownIpv4.add(address.toInt()));
        ownIpv6 = own.stream().filter(IpAddress::isIpv6).toArray(IpAddress[]::new);
        for (Prefix subnet : subnets) {
            if (!subnet.address().isIpv6() && subnet.length() <= LONGEST_SUBNET_WITH_BROADCAST) {
                subnetBroadcasts.add(subnet.address().toInt() | -1 >>> subnet.length());
            }
        }
        Arrays.fill(ipv4Blocks, 127 << 2, 128 << 2, -1L);
        Arrays.fill(ipv4Blocks, 224 << 2, 240 << 2, -1L);
        IntStream.of(0, Ipv4.LINK_LOCAL_BLOCK, 0xFFFF).forEach(block -> mark(ipv4Blocks, block));
        ownIpv4.forEachInt(address -> mark(ipv4Blocks, address >>> 16));
        subnetBroadcasts.forEachInt(address -> mark(ipv4Blocks, address >>> 16));
        ipv6Hashes = new long[Integer.highestOneBit(2 * ownIpv6.length + 1)];
        for (IpAddress address : ownIpv6) {
            mark(ipv6Hashes, hash(address.high(), address.low()));
        }
    }

    private static void mark(long[] filter, int bit) {
        filter[bit >>> 6 & filter.length - 1] |= 1L << bit;
    }

    private static boolean isMarked(long[] filter, int bit) {
        return (filter[bit >>> 6 & filter.length - 1] >>> bit & 1) != 0;
    }

    private static int hash(long high, long low) {
        return (int) (((high ^ low) * GOLDEN_RATIO) >>> 40);
    }

    /** False if the IPv4 packet at this address is surely neither {@link #isLocal} nor {@link #hasMartianSource}. */
    public boolean maybeSpecialIpv4(long ip, int destination) {
        return MAYBE_MARTIAN[Wire.u8(ip + Ipv4.SOURCE)]
                || (ipv4Blocks[destination >>> 22] >>> (destination >>> 16) & 1) != 0;
    }

    private boolean isLocalIpv4(int destination) {
        return destination >>> 24 == 127
                || destination >>> 28 == 0xE
                || destination >>> 16 == Ipv4.LINK_LOCAL_BLOCK
                || destination == -1
                || destination == 0
                || ownIpv4.contains(destination)
                || subnetBroadcasts.contains(destination);
    }

    /** False if the IPv6 packet at this address is surely neither {@link #isLocal} nor {@link #hasMartianSource}. */
    public boolean maybeSpecialIpv6(long ip, long high, long low) {
        return Ipv6.maybeSpecial((int) (high >>> 56))
                || Ipv6.maybeSpecial(Wire.u8(ip + Ipv6.SOURCE))
                || isMarked(ipv6Hashes, hash(high, low));
    }

    /** Whether the IP packet at this address goes to the host. */
    public boolean isLocal(long ip) {
        if (Ip.version(ip) == 4) {
            return isLocalIpv4(Wire.i32(ip + Ipv4.DESTINATION));
        }
        long high = Wire.i64(ip + Ipv6.DESTINATION);
        long low = Wire.i64(ip + Ipv6.DESTINATION + 8);
        for (IpAddress own : ownIpv6) {
            if (own.low() == low && own.high() == high) {
                return true;
            }
        }
        return Ipv6.isMulticast(high)
                || Ipv6.isLinkLocal(high)
                || Ipv6.isLoopback(high, low)
                || Ipv6.isLinkLocal(Wire.i64(ip + Ipv6.SOURCE));
    }

    /** Whether no single host on another link can have sent the IP packet at this address. */
    public static boolean hasMartianSource(long ip) {
        return Ip.version(ip) == 4
                ? Ipv4.isMartianSource(Wire.i32(ip + Ipv4.SOURCE))
                : Ipv6.isMartianSource(Wire.i64(ip + Ipv6.SOURCE), Wire.i64(ip + Ipv6.SOURCE + 8));
    }

    /** Whether the IP packet at this address is from or to the broadcast address of a connected subnet. */
    public boolean namesSubnetBroadcast(long ip) {
        return Ip.version(ip) == 4
                && (subnetBroadcasts.contains(Wire.i32(ip + Ipv4.SOURCE))
                        || subnetBroadcasts.contains(Wire.i32(ip + Ipv4.DESTINATION)));
    }
}
