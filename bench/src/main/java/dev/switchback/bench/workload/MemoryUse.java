package dev.switchback.bench.workload;

import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.Split;
import java.lang.ref.Reference;
import java.util.List;
import java.util.function.Consumer;

/**
 * The memory of a router with one worker that holds many things of one kind, its fixed tables included.
 *
 * @param heapBytes what the router retains on the Java heap in order to edit its tables
 */
public record MemoryUse(String kind, int count, long offHeapBytes, long heapBytes) {
    private static final int GROUPS = 10_000;

    /** Measures an empty router, and routers full of labels, of each table's prefixes and of groups. */
    public static List<MemoryUse> measure(PrefixTable ipv4, PrefixTable ipv6) {
        of("", 1, RouterConfig.builder(), bench -> {}); // Loads the classes, whose static data must not be counted.
        return List.of(
                of("empty router", 1, RouterConfig.builder(), bench -> {}),
                of(
                        "label with a swap of its own",
                        BenchRouter.MAX_LABELS,
                        BenchRouter.sizedFor(BenchRouter.MAX_LABELS, 0),
                        bench -> bench.setLabels(BenchRouter.MAX_LABELS, bench::swap)),
                of(
                        "IPv4 prefix",
                        ipv4.size(),
                        BenchRouter.sizedFor(0, ipv4.size()),
                        bench -> bench.setRoutes(ipv4, bench.sharedGroups())),
                of(
                        "IPv6 prefix",
                        ipv6.size(),
                        BenchRouter.sizedFor(0, ipv6.size()),
                        bench -> bench.setRoutes(ipv6, bench.sharedGroups())),
                of(
                        "group of four legs, with its label",
                        GROUPS,
                        BenchRouter.sizedFor(GROUPS, 0),
                        bench -> bench.setLabels(GROUPS, entry -> group(bench, entry))));
    }

    /** No two groups have the same weights, so that they can share nothing. */
    private static Group group(BenchRouter bench, int index) {
        return new Group(
                index,
                bench.legs(index, label -> Leg.swap(label)),
                Split.of(index + 1, GROUPS, GROUPS / 2.0, GROUPS / 4.0));
    }

    private static MemoryUse of(String kind, int count, RouterConfig.Builder config, Consumer<BenchRouter> fill) {
        long before = HeapUse.liveBytes();
        try (BenchRouter bench = new BenchRouter(config.build())) {
            fill.accept(bench);
            bench.router().poll(0);
            return new MemoryUse(kind, count, bench.router().offHeapBytes(), Math.max(0, HeapUse.liveBytes() - before));
        } finally {
            Reference.reachabilityFence(fill);
        }
    }
}
