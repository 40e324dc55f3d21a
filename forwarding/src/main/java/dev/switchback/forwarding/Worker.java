package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.memory.Epochs;
import dev.switchback.forwarding.internal.pipeline.Pipeline;
import dev.switchback.forwarding.internal.pipeline.program.ProgramCalls;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.internal.table.TrieSearch;
import dev.switchback.forwarding.packet.internal.Mpls;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/**
 * Forwards bursts for one {@link Router}, with counters and rate-limit tokens of its own. It takes no lock and
 * allocates nothing. One thread uses it at a time: a second that enters meanwhile gets an {@link IllegalStateException},
 * as does any call after the router is closed.
 */
public final class Worker {
    private final RouterState state;
    private final ForwardingState tables;
    private final Epochs.Reader reader;
    private final Pipeline pipeline;
    private final TrieSearch search;

    Worker(RouterState state, int index, int programCounters) {
        this.state = state;
        tables = state.tables;
        reader = tables.epochs.reader(index);
        pipeline = new Pipeline(tables, index, state.config.program().orElse(null), programCounters);
        search = tables.routes.newSearch();
    }

    /**
     * Gives every frame of a burst its verdict, and rewrites those that are forwarded. No frame makes it throw.
     *
     * @param nowNs the time on any clock that does not run backwards; only rate limits use it
     * @throws IllegalStateException if the burst has been forwarded, and not cleared or rewound since
     */
    public void forward(Burst burst, long nowNs) {
        reader.enter();
        try {
            int count = burst.startForwarding();
            if (burst.explanations == null) {
                pipeline.forward(burst.frames, count, nowNs);
            } else {
                PublishedTables snapshot = tables.snapshot();
                pipeline.explain(
                        burst.frames, count, nowNs, snapshot, new Explainer(state, snapshot, burst, pipeline.hasher));
            }
        } finally {
            reader.exit();
            Reference.reachabilityFence(burst);
        }
    }

    /**
     * Finds the longest matching prefix of the first {@code count} IPv4 addresses, without counting them.
     *
     * @param trafficClass a class from 0 to 7, or {@link Tables#ANY_CLASS}
     * @param addresses each with its first byte highest
     * @param routes receives the numbers that {@link Tables#setRoute} returned, or {@link Tables#NO_ROUTE}. It may be
     *     the array of addresses
     * @throws IllegalArgumentException if an array is too short
     */
    public void lookup4(int trafficClass, int[] addresses, int[] routes, int count) {
        checkLookup(trafficClass, count, Math.min(addresses.length, routes.length));
        reader.enter();
        try {
            search.ipv4(tables.snapshot(), trafficClass, addresses, routes, count);
        } finally {
            reader.exit();
        }
    }

    /** As {@link #lookup4}, for IPv6 addresses given as pairs: the first 64 bits, then the last. */
    public void lookup6(int trafficClass, long[] addresses, int[] routes, int count) {
        checkLookup(trafficClass, count, Math.min(addresses.length / 2, routes.length));
        reader.enter();
        try {
            search.ipv6(tables.snapshot(), trafficClass, addresses, routes, count);
        } finally {
            reader.exit();
        }
    }

    /** This worker's part of {@link Counters#perPacket}, which is cheap enough to read after every burst. */
    public long perPacket() {
        return pipeline.counters.get(WorkerCounters.PER_PACKET);
    }

    @Nullable
    ProgramCalls program() {
        return pipeline.program;
    }

    WorkerCounters counters() {
        return pipeline.counters;
    }

    private static void checkLookup(int trafficClass, int count, int room) {
        Require.range("the traffic class", trafficClass, Tables.ANY_CLASS, Mpls.CLASSES - 1);
        Require.range("the count", count, 0, room);
    }
}
