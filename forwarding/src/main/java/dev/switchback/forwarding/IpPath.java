package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.Bank;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.TrieSearch;

/** The fast path for IPv6 and for IPv4 without options: checks and looks up frames, and hands them to an {@link IpBatch}. */
final class IpPath {
    private static final int FEWEST_FOR_BULK_SEARCH = 8;
    /** With room for two ports, which spares the hash a test. */
    private static final int SHORTEST_IPV4_BYTES = Ipv4.BYTES + 4;

    private final RouterState state;
    private final Hasher hasher;
    private final TrieSearch search;
    private final IpEgress egress;
    private final IpBatch batch;
    private final int worker;
    private final boolean uniform;
    private final int[] ipv4Addresses = new int[IpBatch.CAPACITY];
    private final long[] ipv6Addresses = new long[2 * IpBatch.CAPACITY];

    IpPath(RouterState state, int worker, Hasher hasher, TrieSearch search) {
        this.search = search;
        this.state = state;
        this.hasher = hasher;
        this.worker = worker;
        egress = new IpEgress(state);
        batch = new IpBatch(state, worker, egress);
        uniform = state.config.ttlModel() == TtlModel.UNIFORM;
    }

    /** Takes the pending frames of one family, and returns how many frames it forwarded. */
    int forward(boolean ipv6, Burst burst, int count, Snapshot tables) {
        int forwarded = 0;
        for (int from = 0; from < count; from += IpBatch.CAPACITY) {
            int to = Math.min(count, from + IpBatch.CAPACITY);
            int size = ipv6
                    ? gatherIpv6(burst.address, burst.inputs, burst.results, from, to, state.ports)
                    : gatherIpv4(burst.address, burst.inputs, from, to, state.ports);
            if (size > 0) {
                lookUp(ipv6, burst.address, size, tables.routes());
                forwarded += batch.forward(ipv6, burst, size, tables);
            }
        }
        return forwarded;
    }

    /** The only earlier pass swaps labels, so every frame that looks like IPv4 is still pending. */
    private int gatherIpv4(long base, long[] inputs, int from, int to, Ports ports) {
        int size = 0;
        for (int i = from; i < to; i++) {
            long input = inputs[i];
            long ip = base + Descriptor.offset(input) + Ethernet.BYTES;
            // Even a runt's slot reaches past these fields, and its length then rules it out.
            if (Ipv4.isPlainAfterEthertype(ip)
                    && isSound(ip, Descriptor.length(input) - Ethernet.BYTES)
                    && Wire.u8(ip + Ipv4.TTL) > 1
                    && !ports.isLocalIpv4(Wire.i32(ip + Ipv4.DESTINATION))) {
                long hash = hasher.ofPlainIpv4(ip);
                if (hash >= 0) {
                    batch.set(size, i, input, Ipv4.totalBytes(ip), (int) hash);
                    ipv4Addresses[size++] = Wire.i32(ip + Ipv4.DESTINATION);
                }
            }
        }
        return size;
    }

    private static boolean isSound(long ipv4, int room) {
        int bytes = Ipv4.totalBytes(ipv4);
        return bytes >= SHORTEST_IPV4_BYTES && bytes <= room && Ipv4.plainChecksumHolds(ipv4);
    }

    private int gatherIpv6(long base, long[] inputs, long[] results, int from, int to, Ports ports) {
        int size = 0;
        for (int i = from; i < to; i++) {
            long input = inputs[i];
            long ip = base + Descriptor.offset(input) + Ethernet.BYTES;
            if (results[i] == Descriptor.PENDING
                    && Wire.holds16(ip - 2, Ethernet.IPV6)
                    && Ip.version(ip) == 6
                    && Ipv6.totalBytes(ip) <= Descriptor.length(input) - Ethernet.BYTES
                    && Wire.u8(ip + Ipv6.HOP_LIMIT) > 1
                    && !ports.isLocal(ip)) {
                long hash = hasher.ofIpv6(ip);
                if (hash >= 0) {
                    batch.set(size, i, input, Ipv6.totalBytes(ip), (int) hash);
                    ipv6Addresses[2 * size] = Wire.i64(ip + Ipv6.DESTINATION);
                    ipv6Addresses[2 * size + 1] = Wire.i64(ip + Ipv6.DESTINATION + 8);
                    size++;
                }
            }
        }
        return size;
    }

    private void lookUp(boolean ipv6, long base, int size, RouteTable table) {
        if (size < FEWEST_FOR_BULK_SEARCH || table.hasClasses(ipv6)) {
            for (int k = 0; k < size; k++) {
                long ip = batch.packet(base, k);
                batch.routes[k] = table.lookUp(ip, Ip.trafficClass(ip));
            }
        } else if (ipv6) {
            table.lookUp(Tables.ANY_CLASS, ipv6Addresses, batch.routes, size, search);
        } else {
            table.lookUp(Tables.ANY_CLASS, ipv4Addresses, batch.routes, size, search);
        }
    }

    /** For one IPv4 packet beneath a last label that is popped to look up again, if its route needs no hash. */
    long forwardExposed(long base, long ip, long end, int frameBytes, int labelTtl, RouteTable table) {
        if (end - ip < Ipv4.BYTES
                || Wire.u8(ip) != Ipv4.PLAIN
                || !isSound(ip, (int) (end - ip))
                || (uniform ? labelTtl : Wire.u8(ip + Ipv4.TTL)) <= 1
                || state.ports.isLocalIpv4(Wire.i32(ip + Ipv4.DESTINATION))) {
            return Descriptor.PENDING;
        }
        Bank bank = table.entries().bank(worker);
        long entry = Bank.entry(bank.base(), table.lookUp(ip, Ipv4.trafficClass(ip)));
        long word = Bank.wordPlain(entry);
        long frame = Descriptor.of(ip - Ethernet.BYTES - base, Ipv4.totalBytes(ip) + Ethernet.BYTES);
        if (!egress.canSend(frame, word)) {
            return Descriptor.PENDING;
        }
        if (uniform) {
            Ipv4.setTtl(ip, labelTtl);
        }
        bank.count(entry, frameBytes);
        return egress.send(false, base, frame, word);
    }
}
