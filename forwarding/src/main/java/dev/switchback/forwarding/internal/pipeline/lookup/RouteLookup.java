package dev.switchback.forwarding.internal.pipeline.lookup;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.pipeline.choose.Chooser;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.LocalAddresses;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.internal.table.RouteTable;
import dev.switchback.forwarding.internal.table.TrieSearch;
import dev.switchback.forwarding.internal.table.WorkerEntries;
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
    private final Hasher hasher;
    private final TrieSearch search;
    private final WorkerEntries bank;
    private final boolean countsByPrefix;
    private final boolean warms;
    private final int[] ipv4Addresses = new int[Batch.CAPACITY];
    private final long[] ipv6Addresses = new long[2 * Batch.CAPACITY];

    /** The routes of the packets in a set, in order. */
    private final int[] routes = new int[Batch.CAPACITY];

    /** A field, so that it takes no register in the loops that seldom change it. */
    private long declined;

    /** The hash is cheapest while a packet is checked, so it is taken then if the family's last batch met any group. */
    private boolean hashesIpv4;

    private boolean hashesIpv6;
    private boolean metGroup;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    public RouteLookup(ForwardingState state, int worker, Batch batch, Hasher hasher) {
        this.state = state;
        this.batch = batch;
        this.hasher = hasher;
        search = state.routes.newSearch();
        bank = state.routes.entries().bank(worker);
        countsByPrefix = !state.settings.countByLeg();
        warms = countsByPrefix && state.settings.prefixes() >= LabelLookup.MIN_LABELS_TO_WARM;
    }

    public void lookUpIpv4(PublishedTables tables) {
        long transit = checkIpv4(withoutGroupAddressed(batch.ipv4), state.ports().local, hashesIpv4);
        if (tables.ipv4HasClasses()) {
            searchByClass(tables, false, transit);
        } else {
            search.ipv4(tables, RouteTable.ANY_CLASS, ipv4Addresses, routes, Long.bitCount(transit));
        }
        hashesIpv4 = follow(transit, hashesIpv4);
    }

    public void lookUpIpv6(PublishedTables tables) {
        long transit = checkIpv6(withoutGroupAddressed(batch.ipv6), state.ports().local, hashesIpv6);
        if (tables.ipv6HasClasses()) {
            searchByClass(tables, true, transit);
        } else {
            search.ipv6(tables, RouteTable.ANY_CLASS, ipv6Addresses, routes, Long.bitCount(transit));
        }
        hashesIpv6 = follow(transit, hashesIpv6);
    }

    /** A broadcast or multicast frame is for the host, or else for the per-packet path to refuse. */
    private long withoutGroupAddressed(long frames) {
        for (long rest = frames & batch.groupAddressed; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long ip = FrameRecord.top(frame);
            int version = (batch.ipv4 & Long.lowestOneBit(rest)) != 0 ? 4 : 6;
            if (Ip.isSound(ip, FrameRecord.end(frame))
                    && Ip.version(ip) == version
                    && state.ports().local.isLocal(ip)) {
                batch.punt(rest);
            }
        }
        return frames & ~batch.groupAddressed;
    }

    /** Returns the packets that are sound and for transit, whose destinations it lists. */
    private long checkIpv4(long frames, LocalAddresses local, boolean hashNow) {
        long records = batch.records;
        declined = 0;
        int count = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long ip = FrameRecord.top(frame);
            long bytes = Ipv4.totalBytes(ip);
            if (Wire.u8(ip) != Ipv4.PLAIN
                    || bytes < SHORTEST_IPV4_BYTES
                    || ip + bytes > FrameRecord.end(frame)
                    || !Ipv4.plainChecksumHolds(ip)) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            FrameRecord.setEnd(frame, ip + bytes);
            int destination = Wire.i32(ip + Ipv4.DESTINATION);
            ipv4Addresses[count] = destination;
            if ((local.maybeSpecialIpv4(ip, destination) && !isTransit(local, ip, rest))
                    || Wire.u8(ip + Ipv4.TTL) <= 1) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            count++;
            if (hashNow) {
                FrameRecord.setHash(frame, hasher.defaultOfIpv4(ip));
            }
        }
        return frames & ~declined;
    }

    private long checkIpv6(long frames, LocalAddresses local, boolean hashNow) {
        long records = batch.records;
        declined = 0;
        int count = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long ip = FrameRecord.top(frame);
            long end = ip + Ipv6.totalBytes(ip);
            long high = Wire.i64(ip + Ipv6.DESTINATION);
            long low = Wire.i64(ip + Ipv6.DESTINATION + 8);
            if (Ip.version(ip) != 6
                    || end > FrameRecord.end(frame)
                    || (local.maybeSpecialIpv6(ip, high, low) && !isTransit(local, ip, rest))
                    || Wire.u8(ip + Ipv6.HOP_LIMIT) <= 1) {
                declined |= Long.lowestOneBit(rest);
            } else {
                ipv6Addresses[count++] = high;
                ipv6Addresses[count++] = low;
                FrameRecord.setEnd(frame, end);
                if (hashNow) {
                    FrameRecord.setHash(frame, hasher.defaultOfIpv6(ip, end));
                }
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
            int trafficClass = batch.trafficClass(rest);
            routes[i] = ipv6
                    ? search.one(tables, true, trafficClass, ipv6Addresses[2 * i], ipv6Addresses[2 * i + 1])
                    : search.one(tables, false, trafficClass, (long) ipv4Addresses[i] << 32, 0);
        }
    }

    /** Says whether the next batch should be hashed as it is checked. */
    private boolean follow(long frames, boolean hashed) {
        if (hashed) {
            batch.hashed |= frames & ~batch.arrivedLabelled;
        }
        if (warms) {
            warm(Long.bitCount(frames));
        }
        metGroup = false;
        long special = match(frames, (frames & ~batch.hashed) == 0);
        for (long rest = special; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long bit = Long.lowestOneBit(rest);
            long address = WorkerEntries.entry(bank.base(), routes[Long.bitCount(frames & bit - 1)]);
            long word = VersionedWords.readOwn(address, batch.version);
            if (word != TargetWord.NONE && countsByPrefix) {
                batch.counted |= bit;
                bank.count(address, FrameRecord.bytes(frame));
            }
            LabelLookup.sort(batch, frame, bit, word);
        }
        return hasher.isDefault && (metGroup || frames == 0);
    }

    private void warm(int count) {
        long entries = bank.base();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += WorkerEntries.wordPlain(WorkerEntries.entry(entries, routes[i]));
        }
        warmed = sum;
    }

    /**
     * Returns the frames whose entry is neither a leg nor a group. If all have their hashes, groups choose here and now,
     * which spares a loop.
     */
    private long match(long frames, boolean hashed) {
        long records = batch.records;
        long entries = bank.base();
        declined = 0;
        int i = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long address = WorkerEntries.entry(entries, routes[i++]);
            long word = WorkerEntries.wordPlain(address);
            if (TargetWord.isSpecial(word)) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            if (countsByPrefix) {
                bank.count(address, FrameRecord.bytes(frame));
            }
            FrameRecord.setTarget(frame, word);
            if (TargetWord.isGroup(word)) {
                metGroup = true;
                if (hashed) {
                    Chooser.takeFirstLeg(
                            batch, frame, rest, TargetWord.record(word), GroupRecord.choices(TargetWord.record(word)));
                } else {
                    batch.grouped |= Long.lowestOneBit(rest);
                }
            }
        }
        batch.matched |= frames & ~declined;
        batch.counted |= countsByPrefix ? frames & ~declined : 0;
        return declined;
    }
}
