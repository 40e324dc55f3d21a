package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.Signals;
import dev.switchback.forwarding.table.internal.TrieSearch;
import dev.switchback.forwarding.table.internal.Word;

/**
 * The fast path for IPv4 without options, routed or pushed under one label. One packet's work is a long chain of
 * dependent loads, so it is done in stages over a batch: short loops let the processor overlap many packets' misses.
 */
final class Ipv4Path {
    private static final int BATCH = 256;
    private static final int FEWEST_FOR_BULK_SEARCH = 8;

    private final RouterState state;
    private final Signals signals;
    private final Hasher hasher;
    private final TrieSearch search;
    private final long hops;
    private final long replica;
    private final boolean uniform;
    private final int pipeTtl;
    /** Each frame's {@link Descriptor}, with its index as the detail. */
    private final long[] frames = new long[BATCH];

    private final int[] addresses = new int[BATCH];
    private final int[] hashes = new int[BATCH];
    private final int[] routes = new int[BATCH];
    private final long[] words = new long[BATCH];

    Ipv4Path(RouterState state, int worker, Hasher hasher, TrieSearch search) {
        this.search = search;
        this.state = state;
        this.hasher = hasher;
        signals = state.signals;
        hops = state.hops.tableBase();
        replica = state.snapshot.routes().entries().replica(worker);
        uniform = state.config.ttlModel() == TtlModel.UNIFORM;
        pipeTtl = state.config.pipeTtl();
    }

    /** Returns how many frames it forwarded. */
    int forwardPending(Burst burst, int count, Snapshot tables) {
        int forwarded = 0;
        for (int from = 0; from < count; from += BATCH) {
            int size = gather(burst.address, burst.inputs, from, Math.min(count, from + BATCH));
            if (size > 0) {
                lookUp(burst.address, size, tables.routes());
                fetchWords(size, tables.routes().entries().bank());
                leaveLocalOnes(size, state.ports);
                chooseLegs(size);
                forwarded += rewrite(burst.address, burst.results, size);
            }
        }
        return forwarded;
    }

    /** The only earlier pass swaps labels, so every IPv4 frame is still pending. */
    private int gather(long base, long[] inputs, int from, int to) {
        int size = 0;
        for (int i = from; i < to; i++) {
            long ip = base + Descriptor.offset(inputs[i]) + Ethernet.BYTES;
            int room = Descriptor.length(inputs[i]) - Ethernet.BYTES;
            if (room >= Ipv4.BYTES && Wire.holds16(ip - 2, Ethernet.IPV4) && Wire.u8(ip + Ipv4.TTL) > 1) {
                int bytes = Ipv4.totalBytes(ip);
                long hash = isPlain(ip, bytes, room) ? hasher.ofPlainIpv4(ip, bytes) : Hasher.TRUNCATED;
                if (hash >= 0) {
                    frames[size] = inputs[i] | i;
                    addresses[size] = Wire.i32(ip + Ipv4.DESTINATION);
                    hashes[size++] = (int) hash;
                }
            }
        }
        return size;
    }

    private static boolean isPlain(long ip, int bytes, int room) {
        return Wire.u8(ip) == Ipv4.PLAIN && bytes >= Ipv4.BYTES && bytes <= room && Ipv4.plainChecksumHolds(ip);
    }

    private void lookUp(long base, int size, RouteTable table) {
        if (size >= FEWEST_FOR_BULK_SEARCH && !table.hasIpv4Classes()) {
            table.lookUp(Tables.ANY_CLASS, addresses, routes, size, search);
            return;
        }
        for (int k = 0; k < size; k++) {
            routes[k] = routeOf(base + Descriptor.offset(frames[k]) + Ethernet.BYTES, table);
        }
    }

    private static int routeOf(long ip, RouteTable table) {
        return table.lookUp(false, Ipv4.trafficClass(ip), (long) Wire.i32(ip + Ipv4.DESTINATION) << 32, 0);
    }

    private void fetchWords(int size, long bank) {
        for (int k = 0; k < size; k++) {
            words[k] = Entries.wordPlain(Entries.entry(replica, routes[k]), bank);
        }
    }

    private void leaveLocalOnes(int size, Ports ports) {
        for (int k = 0; k < size; k++) {
            if (ports.isLocalIpv4(addresses[k])) {
                words[k] = Word.NONE;
            }
        }
    }

    private void chooseLegs(int size) {
        for (int k = 0; k < size; k++) {
            if (Word.has(words[k], Word.GROUP)) {
                long record = Word.record(words[k]);
                long word = GroupRecord.firstChoice(record);
                words[k] = Word.has(word, Word.GROUP) ? GroupRecord.byBucket(record, word, hashes[k]) : word;
            }
        }
    }

    private int rewrite(long base, long[] results, int size) {
        int forwarded = size;
        for (int k = 0; k < size; k++) {
            long frame = frames[k];
            long result = send(base, base + Descriptor.offset(frame) + Ethernet.BYTES, words[k], 0);
            if (result == Descriptor.PENDING) {
                forwarded--;
            } else {
                results[Descriptor.detail(frame)] = result;
                Entries.count(Entries.entry(replica, routes[k]), Descriptor.length(frame));
            }
        }
        return forwarded;
    }

    /** For one packet beneath a last label that is popped to look up again, if its route needs no hash. */
    long forwardExposed(long base, long ip, long end, int frameBytes, int labelTtl, RouteTable table) {
        if (end - ip < Ipv4.BYTES
                || !isPlain(ip, Ipv4.totalBytes(ip), (int) (end - ip))
                || (uniform ? labelTtl : Wire.u8(ip + Ipv4.TTL)) <= 1
                || state.ports.isLocalIpv4(Wire.i32(ip + Ipv4.DESTINATION))) {
            return Descriptor.PENDING;
        }
        long entry = Entries.entry(replica, routeOf(ip, table));
        long result = send(base, ip, Entries.wordPlain(entry, table.entries().bank()), uniform ? labelTtl : 0);
        if (result != Descriptor.PENDING) {
            Entries.count(entry, frameBytes);
        }
        return result;
    }

    /** The packet's own TTL holds unless it inherits one above 0. */
    private long send(long base, long ip, long word, int inheritedTtl) {
        long hop = HopTable.record(hops, word);
        long end = ip + Ipv4.totalBytes(ip);
        long top = Word.has(word, Word.LABEL) ? ip - Mpls.BYTES : ip;
        if (!Egress.canSend(word, hop, signals, top, end)) {
            return Descriptor.PENDING;
        }
        if (inheritedTtl > 0) {
            Ipv4.setTtl(ip, inheritedTtl);
        }
        int ttl = Ipv4.decrementTtl(ip);
        if (!Word.has(word, Word.LABEL)) {
            return Egress.send(base, hop, top, end, Ethernet.IPV4);
        }
        Wire.put32(top, Mpls.entry(Word.label(word), Ipv4.trafficClass(ip), true, uniform ? ttl : pipeTtl));
        return Egress.send(base, hop, top, end, Ethernet.MPLS);
    }
}
