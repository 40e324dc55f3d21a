package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.HeapUse;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.bench.workload.WorkerDriver;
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
    private final int[] burst4 = new int[FlowOrder.BURST];
    private final long[] burst6 = new long[2 * FlowOrder.BURST];
    private final int[] found = new int[FlowOrder.BURST];
    private int next;

    private LookupRace(Worker worker, List<PrefixBits> addresses, boolean ipv6) {
        this.worker = worker;
        this.ipv6 = ipv6;
        count = addresses.size();
        all4 = addresses.stream().mapToInt(PrefixBits::bits4).toArray();
        all6 = addresses.stream()
                .flatMapToLong(address -> LongStream.of(address.high(), address.low()))
                .toArray();
    }

    static ForkResult run(RaceContext context, boolean ipv6) throws IOException {
        String flags = context.scratch().run("pkg-config", "--cflags", "--libs", "libdpdk");
        NativePeer.compile(context.scratch(), "fib.c", flags + (ipv6 ? " -DIPV6=1" : " -DIPV6=0"));
        PrefixTable table = context.settings().table(ipv6);
        SplittableRandom random = new SplittableRandom(context.settings().seed());
        List<PrefixBits> addresses = FlowOrder.draw(
                FlowOrder.covering(table.size()), table.size(), random, entry -> table.randomHost(entry, random));
        NativePeer peer = start(context, table, addresses);
        long heapBefore = HeapUse.liveBytes();
        try (BenchRouter bench =
                new BenchRouter(BenchRouter.sizedFor(0, table.size()).build())) {
            int[] routeIds = bench.setRoutes(table, bench.sharedGroups());
            long heapBytes = HeapUse.liveBytes() - heapBefore - (long) Integer.BYTES * routeIds.length;
            LookupRace ours = new LookupRace(bench.router().worker(0), addresses, ipv6);
            ours.check(routeIds, peer.answers(), addresses);
            List<SlicePair> pairs = context.race(context.repeating(ours::step), peer);
            peer.finish();
            return new ForkResult(
                    pairs, new ForkResult.Memory(bench.router().offHeapBytes(), heapBytes, peer.tableBytes()));
        } finally {
            // Were it collected early, the heap would seem to hold less for us.
            Reference.reachabilityFence(table);
        }
    }

    private static NativePeer start(RaceContext context, PrefixTable table, List<PrefixBits> addresses)
            throws IOException {
        PeerInputFile routes = new PeerInputFile();
        table.prefixes().forEach(prefix -> add(routes, prefix).add(prefix.length()));
        routes.write(context.scratch(), "routes.bin");
        PeerInputFile keys = new PeerInputFile();
        addresses.forEach(address -> add(keys, address));
        keys.write(context.scratch(), "addresses.bin");
        context.scratch().export("RUNTIME_DIRECTORY");
        return new NativePeer(context, (DPDK_FLAGS + " -m 1024 --lcores 0@" + context.core()).split(" ", -1));
    }

    private static PeerInputFile add(PeerInputFile records, PrefixBits net) {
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
            worker.lookup6(Tables.ANY_CLASS, burst6, found, FlowOrder.BURST);
        } else {
            System.arraycopy(all4, next, burst4, 0, burst4.length);
            worker.lookup4(Tables.ANY_CLASS, burst4, found, FlowOrder.BURST);
        }
        next = (next + FlowOrder.BURST) % count;
    }

    private long step() {
        for (int burst = 0; burst < WorkerDriver.BURSTS_PER_STEP; burst++) {
            lookUpBurst();
        }
        return WorkerDriver.BURSTS_PER_STEP * FlowOrder.BURST;
    }

    private void check(int[] routeIds, ByteBuffer answers, List<PrefixBits> addresses) {
        for (int i = 0; i < count; i++) {
            if (i % FlowOrder.BURST == 0) {
                lookUpBurst();
            }
            int place = answers.getInt();
            if (place == 0 || routeIds[place - 1] != found[i % FlowOrder.BURST]) {
                throw new WorkNotDone("We and DPDK find different routes for "
                        + addresses.get(i).prefix() + ".");
            }
        }
    }
}
