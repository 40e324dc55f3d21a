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
public record Footprint(String kind, int count, long offHeapBytes, long heapBytes) {
    private static final int GROUPS = 10_000;

    /** Weighs an empty router, and routers full of labels, of each table's prefixes and of groups. */
    public static List<Footprint> measure(PrefixTable ipv4, PrefixTable ipv6) {
        of("", 1, RouterConfig.builder(), rig -> {}); // What the classes hold when loaded is no router's.
        return List.of(
                of("empty router", 1, RouterConfig.builder(), rig -> {}),
                of(
                        "label with a swap of its own",
                        Rig.MOST_LABELS,
                        Rig.sizedFor(Rig.MOST_LABELS, 0),
                        rig -> rig.setLabels(Rig.MOST_LABELS, rig::swap)),
                of("IPv4 prefix", ipv4.size(), Rig.sizedFor(0, ipv4.size()), rig -> rig.setRoutes(ipv4, rig.exits())),
                of("IPv6 prefix", ipv6.size(), Rig.sizedFor(0, ipv6.size()), rig -> rig.setRoutes(ipv6, rig.exits())),
                of(
                        "group of four legs, with its label",
                        GROUPS,
                        Rig.sizedFor(GROUPS, 0),
                        rig -> rig.setLabels(GROUPS, entry -> group(rig, entry))));
    }

    /** No two groups have the same weights, so that they can share nothing. */
    private static Group group(Rig rig, int index) {
        return new Group(
                index,
                rig.legs(index, label -> Leg.swap(label)),
                Split.of(index + 1, GROUPS, GROUPS / 2.0, GROUPS / 4.0));
    }

    private static Footprint of(String kind, int count, RouterConfig.Builder config, Consumer<Rig> fill) {
        long before = Heap.liveBytes();
        try (Rig rig = new Rig(config.build())) {
            fill.accept(rig);
            rig.router().poll(0);
            return new Footprint(kind, count, rig.router().offHeapBytes(), Math.max(0, Heap.liveBytes() - before));
        } finally {
            Reference.reachabilityFence(fill);
        }
    }
}
