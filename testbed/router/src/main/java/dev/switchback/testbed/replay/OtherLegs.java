package dev.switchback.testbed.replay;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.forwarding.Explanation;
import dev.switchback.forwarding.hash.FlowHash;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a router with another hash might have sent. A second engine forwards the frame again under made-up hashes, and
 * for each group the hashes that reached new legs are remembered, so a frame mostly costs one try per leg.
 */
final class OtherLegs implements AutoCloseable {
    /** Misses one bucket of 256 about once in nine million groups. */
    private static final int TRIES = 4096;

    private static final double NO_RATE_LIMIT = 1e3;

    private final ReplayRouter model;
    private final Map<List<Integer>, Search> searches = new HashMap<>();
    private int hash;

    OtherLegs(Configuration router, ControlSettings settings, List<SignalChange> changes) {
        FlowHash madeUp = new FlowHash() {
            @Override
            public String name() {
                return "made-up";
            }

            @Override
            public int hash(int seed, int[] key, int words) {
                return hash;
            }
        };
        model = new ReplayRouter(
                router,
                settings.toBuilder()
                        .engine(settings.engine().toBuilder()
                                .hash(madeUp)
                                .icmpPerSecond(1_000_000)
                                .build())
                        .rateLimitScale(NO_RATE_LIMIT)
                        .build(),
                changes);
    }

    /** One outcome for each way through the groups, computed as they are asked for. */
    Iterable<FrameOutcome> of(MergedCaptures.Arrival arrival, long nowNs, List<Integer> groups) {
        return () -> {
            int pending = model.pendingChanges();
            model.advance(nowNs);
            if (pending != model.pendingChanges()) {
                searches.values().forEach(Search::reopen);
            }
            return new Outcomes(arrival, searches.computeIfAbsent(groups, unused -> new Search()));
        };
    }

    @Override
    public void close() {
        model.close();
    }

    private static final class Search {
        final List<Integer> hashes = new ArrayList<>();
        final Set<List<Integer>> ways = new HashSet<>();
        int tried;

        void reopen() {
            hashes.clear();
            ways.clear();
            tried = 0;
        }
    }

    private final class Outcomes implements Iterator<FrameOutcome> {
        private final MergedCaptures.Arrival arrival;
        private final Search search;
        private int next;

        Outcomes(MergedCaptures.Arrival arrival, Search search) {
            this.arrival = arrival;
            this.search = search;
        }

        @Override
        public boolean hasNext() {
            while (next == search.hashes.size() && search.tried < TRIES) {
                int candidate = search.tried++ * 0x9e3779b9;
                List<Integer> way = new ArrayList<>();
                for (Explanation.Choice choice : under(candidate).choices()) {
                    way.addAll(List.of(model.groupIndex(choice.group()), choice.leg()));
                }
                if (search.ways.add(way)) {
                    search.hashes.add(candidate);
                }
            }
            return next < search.hashes.size();
        }

        @Override
        public FrameOutcome next() {
            if (!hasNext()) {
                throw new java.util.NoSuchElementException();
            }
            return under(search.hashes.get(next++));
        }

        private FrameOutcome under(int madeUp) {
            hash = madeUp;
            return model.forward(arrival.port(), arrival.frame());
        }
    }
}
