package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.table.internal.Epochs;
import dev.switchback.forwarding.table.internal.RouteTable;
import java.lang.ref.Reference;

/**
 * Forwards bursts for one {@link Router}, with counters and rate-limit tokens of its own. It takes no lock and
 * allocates nothing. One thread uses it at a time; a second that enters meanwhile gets an exception.
 */
public final class Worker {
    final WorkerCounters counters = new WorkerCounters();
    private final RouterState state;
    private final Epochs.Reader reader;
    private final SwapPath swapPath;
    private final FastPath fastPath;
    private final GeneralPath generalPath;

    Worker(RouterState state, int index) {
        this.state = state;
        reader = state.epochs.reader(index);
        swapPath = new SwapPath(state, index);
        fastPath = new FastPath(state, index);
        generalPath = new GeneralPath(state, index, counters);
    }

    /**
     * Gives every frame of a burst its verdict, and rewrites those that are forwarded. No frame makes it throw.
     *
     * @param nowNs the time on any clock that does not run backwards; only rate limits use it
     */
    public void forward(Burst burst, long nowNs) {
        reader.enter();
        try {
            int count = burst.startForwarding();
            counters.add(WorkerCounters.RECEIVED, count);
            Snapshot tables = state.snapshot;
            if (burst.explanations != null) {
                generalPath.explainAll(burst, count, tables, nowNs);
            } else if (!swapPath.forward(burst, count, tables) && !fastPath.forwardPending(burst, count, tables)) {
                generalPath.forwardPending(burst, count, tables, nowNs);
            }
        } finally {
            reader.exit();
            Reference.reachabilityFence(burst);
        }
    }

    /**
     * Finds the longest matching prefix of {@code count} IPv4 addresses, without counting them.
     *
     * @param trafficClass a class, or {@link Tables#ANY_CLASS}
     * @param routes receives the numbers that {@link Tables#setRoute} returned, or {@link Tables#NO_ROUTE}
     */
    public void lookup4(int trafficClass, int[] addresses, int[] routes, int count) {
        checkLookup(trafficClass, count, Math.min(addresses.length, routes.length));
        reader.enter();
        try {
            state.snapshot.routes().lookUp(trafficClass, addresses, routes, count);
        } finally {
            reader.exit();
        }
    }

    /** As {@link #lookup4}, for IPv6 addresses given as pairs: the first 64 bits, then the last. */
    public void lookup6(int trafficClass, long[] addresses, int[] routes, int count) {
        checkLookup(trafficClass, count, Math.min(addresses.length / 2, routes.length));
        reader.enter();
        try {
            RouteTable table = state.snapshot.routes();
            for (int i = 0; i < count; i++) {
                routes[i] = table.lookUp(true, trafficClass, addresses[2 * i], addresses[2 * i + 1]);
            }
        } finally {
            reader.exit();
        }
    }

    private static void checkLookup(int trafficClass, int count, int room) {
        Require.range("the traffic class", trafficClass, Tables.ANY_CLASS, Mpls.CLASSES - 1);
        Require.range("the count", count, 0, room);
    }
}
