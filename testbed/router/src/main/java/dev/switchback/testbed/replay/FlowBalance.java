package dev.switchback.testbed.replay;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tests whether a device with a hash of its own shares flows among legs as their weights say. Each leg's count of flows
 * is held against the binomial distribution, with room for a device that has few buckets. A fair device fails at most
 * one comparison in a thousand.
 */
final class FlowBalance {
    private static final double FALSE_ALARMS = 1e-3;
    private static final double RELATIVE_SLACK = 0.1;
    private static final double ABSOLUTE_SLACK = 0.02;

    /** By state and ways, so that the traffic classes of one group count together. */
    private final Map<List<Object>, Sample> samples = new LinkedHashMap<>();

    private final Map<OtherLegs.Search, Sample> bySearch = new HashMap<>();

    /** Ways that send the same frames cannot be told apart, and count as one leg. */
    private static final class LegCount {
        int port;
        double share;
        int flows;
        long frames;
    }

    private static final class Sample {
        final Map<List<Integer>, LegCount> byWay = new HashMap<>();
        final List<LegCount> legs = new ArrayList<>();
        final Set<Integer> hashes = new HashSet<>();
        int flows;
        boolean spoilt;
    }

    /** @param hash our hash of the frame: flows that it cannot tell apart count once
     * @param strayed whether its flow has left its leg, which is a fault of its own and spoils the counts */
    void add(int state, OtherLegs.Way way, int hash, boolean strayed, FrameKeys keys) {
        Sample sample = bySearch.computeIfAbsent(
                way.among(),
                search -> samples.computeIfAbsent(
                        List.of(state, Set.copyOf(search.all())), unused -> sample(search, keys)));
        sample.spoilt |= strayed;
        LegCount leg = sample.byWay.get(way.legs());
        if (leg != null) {
            leg.frames++;
            if (sample.hashes.add(hash)) {
                leg.flows++;
                sample.flows++;
            }
        }
    }

    /** A leg that drops its frames shows no flows, so the shares are those among the others. */
    void judge(FaultTally faults, List<String> warnings) {
        samples.values().forEach(sample -> sample.legs.removeIf(leg -> leg.port == FrameOutcome.NO_PORT));
        List<Sample> shared = samples.values().stream()
                .filter(sample -> sample.legs.size() > 1 && !sample.spoilt)
                .toList();
        double limit = FALSE_ALARMS
                / 2
                / shared.stream().mapToInt(sample -> sample.legs.size()).sum();
        int untested = 0;
        for (Sample sample : shared) {
            double total = sample.legs.stream().mapToDouble(leg -> leg.share).sum();
            sample.legs.forEach(leg -> leg.share /= total);
            List<LegCount> wrong = sample.legs.stream()
                    .filter(leg -> atLeast(leg.flows, sample.flows, generous(leg.share)) < limit)
                    .toList();
            if (wrong.isEmpty()) {
                wrong = sample.legs.stream()
                        .filter(leg -> atLeast(sample.flows - leg.flows, sample.flows, 1 - sparing(leg.share)) < limit)
                        .toList();
            }
            wrong.forEach(leg -> faults.add(
                    leg.port,
                    leg.frames,
                    null,
                    "balance",
                    "about " + Math.round(leg.share * sample.flows) + " of " + sample.flows + " flows on this leg",
                    Integer.toString(leg.flows)));
            boolean oneLeg = sample.legs.stream().anyMatch(leg -> leg.flows == sample.flows);
            untested += wrong.isEmpty() && oneLeg ? 1 : 0;
        }
        if (untested > 0) {
            warnings.add("in " + untested + " cases all flows of a group took one leg, but they are too few to show"
                    + " whether the device shares the load. Send some hundred flows through each group");
        }
    }

    private static Sample sample(OtherLegs.Search search, FrameKeys keys) {
        Sample sample = new Sample();
        Map<Long, LegCount> byPath = new LinkedHashMap<>();
        for (OtherLegs.Way way : search.samples()) {
            LegCount leg = byPath.computeIfAbsent(SettledStates.path(way.outcome(), keys), unused -> new LegCount());
            leg.port = way.outcome().port();
            leg.share += search.share(way.legs());
            sample.byWay.put(way.legs(), leg);
        }
        sample.legs.addAll(byPath.values());
        return sample;
    }

    private static double generous(double share) {
        return Math.min(share + slack(share), 1 - sparing(1 - share));
    }

    private static double sparing(double share) {
        return Math.max(0, share - slack(share));
    }

    private static double slack(double share) {
        return Math.max(ABSOLUTE_SLACK, RELATIVE_SLACK * share);
    }

    /** The chance of at least {@code hits} in {@code trials}, or 1 if that many are no more than expected. */
    static double atLeast(int hits, int trials, double chance) {
        if (hits <= trials * chance) {
            return 1;
        }
        double logTerm = hits * Math.log(chance) + (trials - hits) * Math.log1p(-chance);
        for (int i = 1; i <= trials - hits; i++) {
            logTerm += Math.log((double) (hits + i) / i);
        }
        double term = Math.exp(logTerm);
        double sum = 0;
        for (int k = hits; k <= trials && term > 0; k++) {
            sum += term;
            term *= (trials - k) * chance / ((k + 1) * (1 - chance));
        }
        return sum;
    }
}
