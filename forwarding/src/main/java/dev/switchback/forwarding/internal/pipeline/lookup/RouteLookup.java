package dev.switchback.forwarding.internal.pipeline.lookup;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Frame;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.compiled.Word;
import dev.switchback.forwarding.internal.table.Bank;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.LocalAddresses;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.internal.table.RouteTable;
import dev.switchback.forwarding.internal.table.TrieSearch;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * Checks IP packets and looks them up in the FEC table. One packet's work is a chain of dependent loads, so each link
 * has a loop of its own: the shorter a loop that misses the cache, the more packets' misses the processor overlaps.
 */
public final class RouteLookup {
    /** With room for two ports, which spares the hash a test. */
    private static final int SHORTEST_IPV4_BYTES = Ipv4.BYTES + 4;

    private final ForwardingState state;
    private final Batch batch;
    private final TopHeader header;
    private final Hasher hasher;
    private final TrieSearch search;
    private final Bank bank;
    private final boolean countsByPrefix;
    private final boolean warms;
    private final int[] ipv4Addresses = new int[Batch.CAPACITY];
    private final long[] ipv6Addresses = new long[2 * Batch.CAPACITY];

    /** The routes of the packets in a set, in order. */
    private final int[] routes = new int[Batch.CAPACITY];

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    public RouteLookup(ForwardingState state, int worker, Batch batch, TopHeader header, Hasher hasher) {
        this.state = state;
        this.batch = batch;
        this.header = header;
        this.hasher = hasher;
        search = state.routes.newSearch();
        bank = state.routes.entries().bank(worker);
        countsByPrefix = !state.settings.countByLeg();
        warms = countsByPrefix && state.settings.prefixes() >= LabelLookup.MIN_LABELS_TO_WARM;
    }

    public void lookUpIpv4(PublishedTables tables) {
        long transit = checkIpv4(withoutGroupAddressed(batch.ipv4), state.ports().local);
        if (tables.ipv4HasClasses()) {
            searchByClass(tables, false, transit);
        } else {
            search.ipv4(tables, RouteTable.ANY_CLASS, ipv4Addresses, routes, Long.bitCount(transit));
        }
        follow(transit);
    }

    public void lookUpIpv6(PublishedTables tables) {
        long transit = checkIpv6(withoutGroupAddressed(batch.ipv6), state.ports().local);
        if (tables.ipv6HasClasses()) {
            searchByClass(tables, true, transit);
        } else {
            search.ipv6(tables, RouteTable.ANY_CLASS, ipv6Addresses, routes, Long.bitCount(transit));
        }
        follow(transit);
    }

    /** A broadcast or multicast frame is for the host, or else for the per-packet path to refuse. */
    private long withoutGroupAddressed(long frames) {
        for (long rest = frames & batch.groupAddressed; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long ip = Frame.top(frame);
            int version = (batch.ipv4 & Long.lowestOneBit(rest)) != 0 ? 4 : 6;
            if (Ip.isSound(ip, Frame.end(frame))
                    && Ip.version(ip) == version
                    && state.ports().local.isLocal(ip)) {
                batch.punt(rest);
            }
        }
        return frames & ~batch.groupAddressed;
    }

    /** Returns the packets that are sound and for transit, whose destinations it lists. */
    private long checkIpv4(long frames, LocalAddresses local) {
        long records = batch.records;
        long declined = 0;
        long forHost = 0;
        int count = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long ip = Frame.top(frame);
            int bytes = Ipv4.totalBytes(ip);
            int destination = Wire.i32(ip + Ipv4.DESTINATION);
            if (Wire.u8(ip) != Ipv4.PLAIN
                    || bytes < SHORTEST_IPV4_BYTES
                    || ip + bytes > Frame.end(frame)
                    || !Ipv4.plainChecksumHolds(ip)) {
                declined |= Long.lowestOneBit(rest);
            } else if (local.isLocalIpv4(destination)) {
                forHost |= Long.lowestOneBit(rest);
            } else if (Wire.u8(ip + Ipv4.TTL) <= 1 || Ipv4.isMartianSource(Wire.i32(ip + Ipv4.SOURCE))) {
                declined |= Long.lowestOneBit(rest);
            } else {
                ipv4Addresses[count++] = destination;
                Frame.setEnd(frame, ip + bytes);
                header.enterIpv4(frame, ip);
                Frame.setHash(frame, hasher.defaultOfIpv4(ip));
            }
        }
        for (long rest = forHost; rest != 0; rest &= rest - 1) {
            batch.punt(rest);
        }
        return frames & ~(declined | forHost);
    }

    private long checkIpv6(long frames, LocalAddresses local) {
        long records = batch.records;
        long declined = 0;
        int count = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long ip = Frame.top(frame);
            long end = ip + Ipv6.totalBytes(ip);
            long high = Wire.i64(ip + Ipv6.DESTINATION);
            long low = Wire.i64(ip + Ipv6.DESTINATION + 8);
            if (Ip.version(ip) != 6
                    || end > Frame.end(frame)
                    || (local.maybeSpecialIpv6(ip, high, low) && !isTransit(local, ip, rest))
                    || Wire.u8(ip + Ipv6.HOP_LIMIT) <= 1) {
                declined |= Long.lowestOneBit(rest);
            } else {
                ipv6Addresses[count++] = high;
                ipv6Addresses[count++] = low;
                Frame.setEnd(frame, end);
                header.enterIpv6(frame, ip);
                Frame.setHash(frame, hasher.defaultOfIpv6(ip, end));
            }
        }
        return frames & ~declined;
    }

    /** Punts the lowest frame of a set if it is for the host. */
    private boolean isTransit(LocalAddresses local, long ip, long frames) {
        if (local.isLocal(ip)) {
            batch.punt(frames);
            return false;
        }
        return !LocalAddresses.hasMartianSource(ip);
    }

    private void searchByClass(PublishedTables tables, boolean ipv6, long frames) {
        int i = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1, i++) {
            int trafficClass = Frame.trafficClass(Batch.first(batch.records, rest));
            routes[i] = ipv6
                    ? search.one(tables, true, trafficClass, ipv6Addresses[2 * i], ipv6Addresses[2 * i + 1])
                    : search.one(tables, false, trafficClass, (long) ipv4Addresses[i] << 32, 0);
        }
    }

    private void follow(long frames) {
        if (hasher.isDefault) {
            batch.hashed |= frames & ~batch.arrivedLabelled;
        }
        LabelLookup.inheritTtl(batch, header, frames & batch.arrivedLabelled);
        if (warms) {
            warm(Long.bitCount(frames));
        }
        long special = match(frames);
        for (long rest = special; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long bit = Long.lowestOneBit(rest);
            long address = Bank.entry(bank.base(), routes[Long.bitCount(frames & bit - 1)]);
            long word = VersionedWords.readOwn(address, batch.version);
            if (word != Word.NONE && countsByPrefix) {
                count(frame, address);
            }
            LabelLookup.follow(batch, frame, bit, word);
        }
    }

    private void warm(int count) {
        long entries = bank.base();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Bank.wordPlain(Bank.entry(entries, routes[i]));
        }
        warmed = sum;
    }

    /** Returns the frames whose entry is neither a leg nor a group. */
    private long match(long frames) {
        long records = batch.records;
        long entries = bank.base();
        long special = 0;
        long grouped = 0;
        int i = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long address = Bank.entry(entries, routes[i++]);
            long word = Bank.wordPlain(address);
            if (Word.isSpecial(word)) {
                special |= Long.lowestOneBit(rest);
                continue;
            }
            Frame.setTarget(frame, word);
            if (countsByPrefix) {
                count(frame, address);
            }
            grouped |= Word.groupBit(word) << Long.numberOfTrailingZeros(rest);
        }
        batch.matched |= frames & ~special;
        batch.grouped |= grouped;
        return special;
    }

    private void count(long frame, long address) {
        Frame.addCounted(frame);
        bank.count(address, Frame.bytes(frame));
    }
}
