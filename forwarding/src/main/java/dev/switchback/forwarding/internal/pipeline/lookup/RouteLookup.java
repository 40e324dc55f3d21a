package dev.switchback.forwarding.internal.pipeline.lookup;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameList;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.LocalAddresses;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.internal.table.RouteTable;
import dev.switchback.forwarding.internal.table.TrieSearch;
import dev.switchback.forwarding.internal.table.WorkerEntries;
import dev.switchback.forwarding.packet.internal.Ethernet;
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

    private static final int ONE_HOP_IN_LAST_BYTE = 1 << 24;

    private final ForwardingState state;
    private final Batch batch;
    private final TtlRules rules;
    private final TrieSearch search;
    private final WorkerEntries bank;
    private final boolean countsByPrefix;
    private final boolean warms;
    private final int[] ipv4Addresses = new int[Batch.CAPACITY];
    private final long[] ipv6Addresses = new long[2 * Batch.CAPACITY];

    /** The packets that are sound and for transit. Their destinations and their routes are in the same order. */
    private final long[] transit = new long[Batch.CAPACITY];

    private final int[] routes = new int[Batch.CAPACITY];

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    public RouteLookup(ForwardingState state, int worker, Batch batch, TtlRules rules) {
        this.state = state;
        this.batch = batch;
        this.rules = rules;
        search = state.routes.newSearch();
        bank = state.routes.entries().bank(worker);
        countsByPrefix = !state.settings.countByLeg();
        warms = countsByPrefix && state.settings.prefixes() >= LabelLookup.MIN_LABELS_TO_WARM;
    }

    public void lookUpIpv4(PublishedTables tables) {
        int count = checkIpv4(state.ports().local);
        if (tables.ipv4HasClasses()) {
            searchByClass(tables, false, count);
        } else {
            search.ipv4(tables, RouteTable.ANY_CLASS, ipv4Addresses, routes, count);
        }
        follow(count);
    }

    public void lookUpIpv6(PublishedTables tables) {
        int count = checkIpv6(state.ports().local);
        if (tables.ipv6HasClasses()) {
            searchByClass(tables, true, count);
        } else {
            search.ipv6(tables, RouteTable.ANY_CLASS, ipv6Addresses, routes, count);
        }
        follow(count);
    }

    /**
     * Gives the host the frames of other types. IP in a broadcast or multicast frame is for the host too, or else for the
     * per-packet path to refuse.
     */
    public void sortOthers() {
        for (long frame = batch.others; frame != 0; frame = FrameRecord.next(frame)) {
            long top = FrameRecord.top(frame);
            long end = FrameRecord.end(frame);
            int type = Wire.u16(top - Short.BYTES);
            boolean forHost = (type == Ethernet.IPV4 || type == Ethernet.IPV6)
                    ? Ip.isSound(top, end)
                            && Ethernet.typeOfIp(Wire.u8(top)) == type
                            && state.ports().local.isLocal(top)
                    : top <= end;
            batch.takeOut(frame, forHost ? FrameRecord.PUNTED : FrameRecord.LEFT);
        }
    }

    /** This and the next list the packets that are sound and for transit, and return how many there are. */
    private int checkIpv4(LocalAddresses local) {
        int count = 0;
        long next;
        for (long frame = batch.ipv4; frame != 0; frame = next) {
            next = FrameRecord.next(frame);
            long ip = FrameRecord.top(frame);
            long bytes = Ipv4.totalBytes(ip);
            int ttlWord = Wire.le32(ip + Ipv4.TTL);
            int destination = Wire.i32(ip + Ipv4.DESTINATION);
            if (Wire.u8(ip) != Ipv4.PLAIN
                    || bytes < SHORTEST_IPV4_BYTES
                    || ip + bytes > FrameRecord.end(frame)
                    || !Ipv4.plainChecksumHolds(ip)) {
                batch.takeOut(frame, FrameRecord.LEFT);
            } else if (((ttlWord & 0xFE) != 0 && !local.maybeSpecialIpv4(ip, destination))
                    || isTransit(local, frame, ttlWord & 0xFF)) {
                FrameRecord.setEnd(frame, ip + bytes);
                int carried = FrameRecord.carriedTtl(frame);
                ttlWord = carried == 0 ? Ipv4.decremented(ttlWord) : Ipv4.withTtl(ttlWord, carried);
                long bits = rules.onIp(Ipv4.classBits(ip) | (ttlWord & 0xFF));
                FrameRecord.setIp(frame, ip, FrameRecord.IPV4, Ipv4.TTL, ttlWord, bits);
                ipv4Addresses[count] = destination;
                transit[count++] = frame;
            }
        }
        return count;
    }

    private int checkIpv6(LocalAddresses local) {
        int count = 0;
        long next;
        for (long frame = batch.ipv6; frame != 0; frame = next) {
            next = FrameRecord.next(frame);
            long ip = FrameRecord.top(frame);
            long end = ip + Ipv6.totalBytes(ip);
            long high = Wire.i64(ip + Ipv6.DESTINATION);
            long low = Wire.i64(ip + Ipv6.DESTINATION + 8);
            int ttlWord = Wire.le32(ip + Ipv6.PAYLOAD_LENGTH);
            int limit = ttlWord >>> 24;
            if (Ip.version(ip) != 6 || end > FrameRecord.end(frame)) {
                batch.takeOut(frame, FrameRecord.LEFT);
            } else if ((limit > 1 && !local.maybeSpecialIpv6(ip, high, low)) || isTransit(local, frame, limit)) {
                FrameRecord.setEnd(frame, end);
                int carried = FrameRecord.carriedTtl(frame);
                ttlWord -= carried == 0 ? ONE_HOP_IN_LAST_BYTE : (limit - carried) * ONE_HOP_IN_LAST_BYTE;
                long bits = rules.onIp(Ipv6.classBits(ip) | ttlWord >>> 24);
                FrameRecord.setIp(frame, ip, FrameRecord.IPV6, Ipv6.PAYLOAD_LENGTH, ttlWord, bits);
                ipv6Addresses[2 * count] = high;
                ipv6Addresses[2 * count + 1] = low;
                transit[count++] = frame;
            }
        }
        return count;
    }

    /** Takes a sound packet out of the stages unless it is for transit. */
    private boolean isTransit(LocalAddresses local, long frame, int ttl) {
        long ip = FrameRecord.top(frame);
        boolean forHost = local.isLocal(ip);
        if (forHost || ttl <= 1 || LocalAddresses.hasMartianSource(ip)) {
            batch.takeOut(frame, forHost ? FrameRecord.PUNTED : FrameRecord.LEFT);
            return false;
        }
        return true;
    }

    private void searchByClass(PublishedTables tables, boolean ipv6, int count) {
        for (int i = 0; i < count; i++) {
            int trafficClass = FrameRecord.trafficClass(transit[i]);
            routes[i] = ipv6
                    ? search.one(tables, true, trafficClass, ipv6Addresses[2 * i], ipv6Addresses[2 * i + 1])
                    : search.one(tables, false, trafficClass, (long) ipv4Addresses[i] << 32, 0);
        }
    }

    private void follow(int count) {
        if (warms) {
            warm(count);
        }
        for (int i = match(0, count); i < count; i = match(i + 1, count)) {
            long address = WorkerEntries.entry(bank.base(), routes[i]);
            long word = VersionedWords.readOwn(address, batch.version);
            if (word != TargetWord.NONE && countsByPrefix) {
                bank.count(address, FrameRecord.bytes(transit[i]));
                if (word == TargetWord.POP_AND_LOOK_UP) {
                    FrameRecord.addCounted(transit[i]);
                }
            }
            batch.match(transit[i], word);
        }
    }

    private void warm(int count) {
        long entries = bank.base();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += WorkerEntries.wordPlain(WorkerEntries.entry(entries, routes[i]));
        }
        warmed = sum;
    }

    /** Goes on until a packet's entry is neither a leg nor a group, and returns its position. */
    private int match(int from, int to) {
        long entries = bank.base();
        long grouped = batch.grouped.end;
        int i = from;
        for (; i < to; i++) {
            long frame = transit[i];
            long address = WorkerEntries.entry(entries, routes[i]);
            long word = WorkerEntries.wordPlain(address);
            if (TargetWord.isSpecial(word)) {
                break;
            }
            if (countsByPrefix) {
                bank.count(address, FrameRecord.bytes(frame));
            }
            FrameRecord.setTarget(frame, word);
            grouped = FrameList.add(grouped, frame, TargetWord.groupBit(word));
        }
        batch.grouped.end = grouped;
        return i;
    }
}
