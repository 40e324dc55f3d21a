package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.table.internal.Epochs;
import dev.switchback.forwarding.table.internal.TrieSearch;
import java.lang.ref.Reference;

/**
 * Forwards bursts for one {@link Router}, with counters and rate-limit tokens of its own. It takes no lock and
 * allocates nothing. One thread uses it at a time; a second that enters meanwhile gets an exception.
 */
public final class Worker {
    private static final int FEWEST_TO_FORETELL = 16;

    final WorkerCounters counters = new WorkerCounters();
    private final RouterState state;
    private final Epochs.Reader reader;
    private final SwapPath swapPath;
    private final IpPath ipPath;
    private final LabelPath labelPath;
    private final GeneralPath generalPath;
    private final TrieSearch search = new TrieSearch();
    /** After such a burst the first pass is skipped, since the third can swap too. */
    private boolean onlyIpv4Lately;

    Worker(RouterState state, int index) {
        this.state = state;
        reader = state.epochs.reader(index);
        swapPath = new SwapPath(state, index);
        Hasher hasher = new Hasher(state.config);
        ipPath = new IpPath(state, index, hasher, search);
        labelPath = new LabelPath(state, index, hasher, ipPath);
        generalPath = new GeneralPath(state, index, hasher, counters);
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
            } else {
                runPasses(burst, count, tables, nowNs);
            }
        } finally {
            reader.exit();
            Reference.reachabilityFence(burst);
        }
    }

    /**
     * The general path defines the behaviour. Each pass before it takes untagged frames of one kind whose leg is
     * quickly found, and leaves any other frame untouched and uncounted.
     */
    private void runPasses(Burst burst, int count, Snapshot tables, long nowNs) {
        int pending = onlyIpv4Lately ? SwapPath.skip(burst, count) : swapPath.forward(burst, count, tables);
        int routed = pending > 0 ? ipPath.forward(false, burst, count, tables) : 0;
        onlyIpv4Lately = routed == count && count >= FEWEST_TO_FORETELL;
        pending -= routed;
        if (pending > 0) {
            pending -= labelPath.forwardPending(burst, count, tables);
        }
        if (pending > 0) {
            pending -= ipPath.forward(true, burst, count, tables);
        }
        if (pending > 0) {
            generalPath.forwardPending(burst, count, tables, nowNs);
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
            state.snapshot.routes().lookUp(trafficClass, addresses, routes, count, search);
        } finally {
            reader.exit();
        }
    }

    /** As {@link #lookup4}, for IPv6 addresses given as pairs: the first 64 bits, then the last. */
    public void lookup6(int trafficClass, long[] addresses, int[] routes, int count) {
        checkLookup(trafficClass, count, Math.min(addresses.length / 2, routes.length));
        reader.enter();
        try {
            state.snapshot.routes().lookUp(trafficClass, addresses, routes, count, search);
        } finally {
            reader.exit();
        }
    }

    private static void checkLookup(int trafficClass, int count, int room) {
        Require.range("the traffic class", trafficClass, Tables.ANY_CLASS, Mpls.CLASSES - 1);
        Require.range("the count", count, 0, room);
    }
}
