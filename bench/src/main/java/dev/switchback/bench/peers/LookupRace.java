package dev.switchback.bench.peers;

import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.Heap;
import dev.switchback.bench.workload.Net;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.Pump;
import dev.switchback.bench.workload.Rig;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.Worker;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Bulk lookups against DPDK's, in the same table. Both must find the same prefix for every address. */
final class LookupRace {
    /** DPDK's flags for a machine without huge pages or NICs, where it leaves no state behind. */
    static final String DPDK_FLAGS = "--no-huge --no-pci --no-shconf --no-telemetry";

    private final Worker worker;
    private final boolean ipv6;
    private final int count;
    private final int[] all4;
    private final long[] all6;
    private final int[] burst4 = new int[Flows.BURST];
    private final long[] burst6 = new long[2 * Flows.BURST];
    private final int[] found = new int[Flows.BURST];
    private int next;

    private LookupRace(Worker worker, List<Net> addresses, boolean ipv6) {
        this.worker = worker;
        this.ipv6 = ipv6;
        count = addresses.size();
        all4 = addresses.stream().mapToInt(Net::bits4).toArray();
        all6 = addresses.stream()
                .flatMapToLong(address -> LongStream.of(address.high(), address.low()))
                .toArray();
    }

    static Heat run(Track track, boolean ipv6) throws IOException {
        String flags = track.scratch().run("pkg-config", "--cflags", "--libs", "libdpdk");
        NativePeer.compile(track.scratch(), "fib.c", flags + (ipv6 ? " -DIPV6=1" : " -DIPV6=0"));
        PrefixTable table = track.settings().table(ipv6);
        SplittableRandom random = new SplittableRandom(track.settings().seed());
        List<Net> addresses = Flows.draw(
                Flows.covering(table.size()), table.size(), random, entry -> table.randomHost(entry, random));
        NativePeer peer = start(track, table, addresses);
        long heapBefore = Heap.liveBytes();
        try (Rig rig = new Rig(Rig.sizedFor(0, table.size()).build())) {
            int[] routeIds = rig.setRoutes(table, rig.exits());
            long heapBytes = Heap.liveBytes() - heapBefore - (long) Integer.BYTES * routeIds.length;
            LookupRace ours = new LookupRace(rig.router().worker(0), addresses, ipv6);
            ours.check(routeIds, peer.answers(), addresses);
            List<Pair> pairs = track.race(track.repeating(ours::step), peer);
            peer.finish();
            return new Heat(pairs, new Heat.Memory(rig.router().offHeapBytes(), heapBytes, peer.tableBytes()));
        } finally {
            // Were it collected early, the heap would seem to hold less for us.
            Reference.reachabilityFence(table);
        }
    }

    private static NativePeer start(Track track, PrefixTable table, List<Net> addresses) throws IOException {
        Records routes = new Records();
        table.prefixes().forEach(prefix -> add(routes, prefix).add(prefix.length()));
        routes.write(track.scratch(), "routes.bin");
        Records keys = new Records();
        addresses.forEach(address -> add(keys, address));
        keys.write(track.scratch(), "addresses.bin");
        track.scratch().export("RUNTIME_DIRECTORY");
        return new NativePeer(track, (DPDK_FLAGS + " -m 1024 --lcores 0@" + track.core()).split(" ", -1));
    }

    private static Records add(Records records, Net net) {
        return net.ipv6()
                ? records.add(ByteBuffer.allocate(16)
                        .putLong(net.high())
                        .putLong(net.low())
                        .array())
                : records.add(net.bits4());
    }

    private void lookUpBurst() {
        if (ipv6) {
            System.arraycopy(all6, 2 * next, burst6, 0, burst6.length);
            worker.lookup6(Tables.ANY_CLASS, burst6, found, Flows.BURST);
        } else {
            System.arraycopy(all4, next, burst4, 0, burst4.length);
            worker.lookup4(Tables.ANY_CLASS, burst4, found, Flows.BURST);
        }
        next = (next + Flows.BURST) % count;
    }

    private long step() {
        for (int burst = 0; burst < Pump.BURSTS_PER_STEP; burst++) {
            lookUpBurst();
        }
        return Pump.BURSTS_PER_STEP * Flows.BURST;
    }

    private void check(int[] routeIds, ByteBuffer answers, List<Net> addresses) {
        for (int i = 0; i < count; i++) {
            if (i % Flows.BURST == 0) {
                lookUpBurst();
            }
            int place = answers.getInt();
            if (place == 0 || routeIds[place - 1] != found[i % Flows.BURST]) {
                throw new WorkNotDone("We and DPDK find different routes for "
                        + addresses.get(i).prefix() + ".");
            }
        }
    }
}
