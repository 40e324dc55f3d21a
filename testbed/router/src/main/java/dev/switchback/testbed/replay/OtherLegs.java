package dev.switchback.testbed.replay;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.forwarding.Explanation;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.FrameHash;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;

/**
 * What a router with another hash might have sent. A second engine forwards the frame again under made-up hashes, and
 * for each group the hashes that reached new legs are remembered, so a frame mostly costs one try per leg.
 */
final class OtherLegs implements AutoCloseable {
    /** Misses one bucket of 256 about once in nine million groups. */
    private static final int TRIES_PER_BUCKET = 16;

    private static final int MIN_TRIES = 4096;
    private static final int MAX_TRIES = 1 << 16;
    private static final double NO_RATE_LIMIT = 1e3;

    /** The second engine. Call {@link #forget} whenever its signals change. */
    final ReplayRouter model;

    private final Map<List<Integer>, Search> searches = new HashMap<>();
    private int hash;

    /** One way through the groups: each group's place in the tables, followed by the leg that it chose. */
    record Way(List<Integer> legs, Search among, FrameOutcome outcome) {}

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
                withoutRateLimits(settings.toBuilder()
                        .engine(settings.engine().toBuilder()
                                .hash(madeUp)
                                .frameHash(hasDeviceHash(settings) ? new MadeUpBuckets() : null)
                                .build())
                        .build()),
                changes);
    }

    static boolean hasDeviceHash(ControlSettings settings) {
        return settings.device().hash() != null || settings.engine().frameHash().isPresent();
    }

    /** Settings for a router that sees a frame more than once, or out of its time. */
    static ControlSettings withoutRateLimits(ControlSettings settings) {
        return settings.toBuilder()
                .engine(settings.engine().toBuilder()
                        .icmpPerSecond(settings.engine().icmpPerSecond() == 0 ? 0 : 1_000_000)
                        .build())
                .rateLimitScale(NO_RATE_LIMIT)
                .build();
    }

    void advance(long nowNs) {
        long before = model.signalChanges();
        model.advance(nowNs);
        if (before != model.signalChanges()) {
            forget();
        }
    }

    void forget() {
        searches.clear();
    }

    /** Each way through the groups, computed as they are asked for. A frame that meets no group has one. */
    Iterable<Way> of(MergedCaptures.Arrival arrival) {
        return () -> new Ways(arrival, search(arrival));
    }

    /** The search that all frames share which meet the same groups in the same traffic class. */
    Search search(MergedCaptures.Arrival arrival) {
        FrameOutcome first = under(0, arrival);
        List<Integer> key = new ArrayList<>(model.groups(first));
        key.add(key.isEmpty() ? 0 : new Dissection(arrival.frame().bytes()).trafficClass());
        int buckets = first.choices().stream()
                .mapToInt(choice -> choice.group().split().buckets())
                .max()
                .orElse(0);
        int tries = buckets == 0 ? 1 : Math.max(MIN_TRIES, Math.min(MAX_TRIES, TRIES_PER_BUCKET * buckets));
        return searches.computeIfAbsent(key, unused -> new Search(arrival, tries));
    }

    private FrameOutcome under(int madeUp, MergedCaptures.Arrival arrival) {
        hash = madeUp;
        return model.forward(arrival.port(), arrival.frame());
    }

    @Override
    public void close() {
        model.close();
    }

    /** The ways that have been found through some groups. It can go on only until the engine's signals change. */
    final class Search {
        private final MergedCaptures.Arrival sample;
        private final int tries;
        private final List<Integer> hashes = new ArrayList<>();
        private final List<List<Integer>> ways = new ArrayList<>();
        private final Map<List<Integer>, Integer> hits = new HashMap<>();
        private int tried;

        private Search(MergedCaptures.Arrival sample, int tries) {
            this.sample = sample;
            this.tries = tries;
        }

        /** Every way. */
        Set<List<Integer>> all() {
            reach(Integer.MAX_VALUE);
            return hits.keySet();
        }

        /** Every way with what it does to one frame. */
        Iterable<Way> samples() {
            return () -> new Ways(sample, this);
        }

        /** The share of all hashes that take a way. */
        double share(List<Integer> way) {
            reach(Integer.MAX_VALUE);
            return hits.getOrDefault(way, 0) / (double) tried;
        }

        /** Tries hashes until there is a way of this index, and says whether there is. */
        private boolean reach(int index) {
            while (index >= ways.size() && tried < tries) {
                int candidate = tried++ * 0x9e3779b9;
                List<Integer> way = new ArrayList<>();
                for (Explanation.Choice choice : under(candidate, sample).choices()) {
                    way.add(model.loop().groupIndex(choice.group()));
                    way.add(choice.leg());
                }
                if (hits.merge(way, 1, Integer::sum) == 1) {
                    ways.add(way);
                    hashes.add(candidate);
                }
            }
            return index < ways.size();
        }
    }

    /** Stands in for a device's own hash. Its buckets are still filled in the device's way. */
    private final class MadeUpBuckets implements FrameHash {
        @Override
        public int hash(Fields frame) {
            return hash;
        }

        @Override
        public int bucket(int madeUp, int buckets) {
            return (int) ((Integer.toUnsignedLong(madeUp) * buckets) >>> Integer.SIZE);
        }
    }

    private final class Ways implements Iterator<Way> {
        private final MergedCaptures.Arrival arrival;
        private final Search search;
        private int next;

        Ways(MergedCaptures.Arrival arrival, Search search) {
            this.arrival = arrival;
            this.search = search;
        }

        @Override
        public boolean hasNext() {
            return search.reach(next);
        }

        @Override
        public Way next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            int index = next++;
            return new Way(search.ways.get(index), search, under(search.hashes.get(index), arrival));
        }
    }
}
