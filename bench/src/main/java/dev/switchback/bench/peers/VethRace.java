package dev.switchback.bench.peers;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Plan;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Our router and Open vSwitch's user-space datapath on veth pairs, taking turns in one run.
 *
 * @param packetRatio the median over the turns of our rate over its rate
 * @param watchedSeconds how long both ran BFD, in which their false alarms were counted
 * @param emulated the outages that the emulator predicts for our router, over 200 phases of BFD
 */
public record VethRace(Side ours, Side ovs, double packetRatio, double watchedSeconds, Outages emulated) {
    private static final long SLICE_NS = 500_000_000;
    private static final int SLICES = 5;
    private static final int EMULATED_CUTS = 200;

    /** The rates are medians over the turns. A false alarm is a fall of a session, at either end, that no cut caused. */
    public record Side(double offeredPerSecond, double packetsPerSecond, Outages outages, long falseAlarms) {}

    /** The outages of some cuts. */
    public record Outages(int cuts, double meanMs, double medianMs, double leastMs, double mostMs) {
        static Outages of(List<Double> outagesMs) {
            DoubleSummaryStatistics all =
                    outagesMs.stream().mapToDouble(Double::doubleValue).summaryStatistics();
            return new Outages(
                    outagesMs.size(), all.getAverage(), median(outagesMs.stream()), all.getMin(), all.getMax());
        }
    }

    /** Needs root. Takes about 15 s, and two more for each cut. */
    public static VethRace run(int cuts, long bfdIntervalNs, long ovsIntervalNs, Consumer<String> progress)
            throws IOException {
        BfdTimers timers = BfdTimers.of(bfdIntervalNs, 3);
        Plan plan = VethFailover.plan();
        List<List<VethFlood.Slice>> slices = List.of(new ArrayList<>(), new ArrayList<>());
        List<List<Double>> outages = List.of(new ArrayList<>(), new ArrayList<>());
        long[] falseAlarms = new long[2];
        double watchedSeconds;
        try (ScratchFolder scratch = new ScratchFolder()) {
            progress.accept("Flooding...");
            flood(scratch, slices);
            progress.accept("Cutting...");
            try (VethNamespaces lab = new VethNamespaces(scratch)) {
                List<VethFailover> sides = List.of(
                        new VethFailover(lab, plan, timers, true),
                        new VethFailover(lab, plan, BfdTimers.of(ovsIntervalNs, 3), false));
                watchedSeconds = cut(sides, cuts, outages, falseAlarms);
            }
        }
        IntFunction<Side> side = i -> new Side(
                median(slices.get(i).stream().map(VethFlood.Slice::offered)),
                median(slices.get(i).stream().map(VethFlood.Slice::forwarded)),
                Outages.of(outages.get(i)),
                falseAlarms[i]);
        double ratio = median(IntStream.range(0, SLICES)
                .mapToObj(i ->
                        slices.get(0).get(i).forwarded() / slices.get(1).get(i).forwarded()));
        return new VethRace(side.apply(0), side.apply(1), ratio, watchedSeconds, emulate(plan, timers));
    }

    private static void flood(ScratchFolder scratch, List<List<VethFlood.Slice>> slices) throws IOException {
        try (VethNamespaces lab = new VethNamespaces(scratch)) {
            List<VethFlood> floods = List.of(new VethFlood(lab, true), new VethFlood(lab, false));
            floods.forEach(flood -> flood.slice(2 * SLICE_NS));
            for (int turn = 0; turn < 2 * SLICES; turn++) {
                slices.get(turn % 2).add(floods.get(turn % 2).slice(SLICE_NS));
            }
        }
    }

    /** Returns how many seconds it took. */
    private static double cut(List<VethFailover> sides, int cuts, List<List<Double>> outages, long[] falseAlarms) {
        sides.forEach(VethFailover::awaitUp);
        sides.forEach(side -> side.carry(2 * SLICE_NS));
        long[] before = sides.stream().mapToLong(VethFailover::falls).toArray();
        long startNs = System.nanoTime();
        for (int turn = 0; turn < 2 * cuts; turn++) {
            VethFailover side = sides.get(turn % 2);
            side.awaitUp();
            // A session that has just come up needs a moment to agree on its fast rate.
            side.carry(SLICE_NS / 5);
            double outageMs = side.cutMs();
            if (outageMs > 0) {
                outages.get(turn % 2).add(outageMs);
            }
        }
        sides.forEach(VethFailover::awaitUp);
        for (int i = 0; i < 2; i++) {
            if (outages.get(i).isEmpty()) {
                throw new WorkNotDone("No cut interrupted the traffic.");
            }
            falseAlarms[i] =
                    sides.get(i).falls() - before[i] - 2L * outages.get(i).size();
        }
        return (System.nanoTime() - startNs) / 1e9;
    }

    private static Outages emulate(Plan plan, BfdTimers timers) {
        Settings settings = Settings.builder()
                .bfd(timers.transmitNs(), timers.multiplier())
                .flowsPerDemand(1)
                .probeIntervalNs(VethFailover.PROBE_INTERVAL_NS)
                .trials(EMULATED_CUTS)
                .build();
        return Outages.of(Emulation.of(plan).settings(settings).fail("link=0@200ms").run().trials().stream()
                .map(trial -> trial.summary().worstOutageMs())
                .toList());
    }

    private static double median(Stream<Double> values) {
        List<Double> sorted = values.sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
}
