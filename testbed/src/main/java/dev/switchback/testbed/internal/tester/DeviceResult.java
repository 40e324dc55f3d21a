package dev.switchback.testbed.internal.tester;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was measured of a device, with the sentences that qualify it. */
public record DeviceResult(List<DeviceTrial> trials, List<String> caveats) implements Evidence {
    private static final int FLOWS_SHOWN = 500;

    /**
     * The result in figures. Counts are over all faults and repairs.
     *
     * @param unrecoveredFlows the most in any one of them
     * @param resolutionMs the mean time between the packets of the flow that sends least often
     * @param outagesMs the worst outage of each fault whose figures have no flaw
     * @param worstFlows the hardest hit flows of the worst trial
     */
    public record Figures(
            long flows,
            long sent,
            long delivered,
            long reordered,
            long duplicated,
            double worstOutageMs,
            long unrecoveredFlows,
            double resolutionMs,
            double longestPauseMs,
            double worstAddedDelayMs,
            @Nullable Double worstReversionMs,
            List<Double> outagesMs,
            Map<String, Double> outagePercentilesMs,
            List<MeasuredFlow> worstFlows) {}

    public Figures figures() {
        List<DeviceTrial> faults =
                trials.stream().filter(trial -> !trial.repair()).toList();
        List<Double> outagesMs = faults.stream()
                .filter(trial -> trial.flaws().isEmpty())
                .map(DeviceTrial::outageMs)
                .toList();
        return new Figures(
                trials.get(0).flows().size(),
                total(MeasuredFlow::sent),
                total(MeasuredFlow::delivered),
                total(MeasuredFlow::reordered),
                total(MeasuredFlow::duplicated),
                faults.stream().mapToDouble(DeviceTrial::outageMs).max().orElse(0),
                trials.stream().mapToLong(DeviceTrial::unrecoveredFlows).max().orElse(0),
                highest(MeasuredFlow::intervalMs),
                highest(MeasuredFlow::longestPauseMs),
                highest(MeasuredFlow::addedDelayMs),
                trials.stream()
                        .filter(DeviceTrial::repair)
                        .map(DeviceTrial::outageMs)
                        .max(Double::compare)
                        .orElse(null),
                outagesMs,
                percentiles(outagesMs),
                trials.stream()
                        .map(trial -> trial.flows().stream()
                                .sorted(MeasuredFlow.WORST_FIRST)
                                .limit(FLOWS_SHOWN)
                                .toList())
                        .min((a, b) -> MeasuredFlow.WORST_FIRST.compare(a.get(0), b.get(0)))
                        .orElseThrow());
    }

    @Override
    public List<Finding> findings() {
        return Stream.concat(
                        trials.stream().flatMap(trial -> trial.findings().stream()),
                        caveats.stream().map(caveat -> Finding.of(Finding.Kind.CAVEAT, caveat)))
                .toList();
    }

    private static Map<String, Double> percentiles(List<Double> outagesMs) {
        List<Double> sorted = outagesMs.stream().sorted().toList();
        Map<String, Double> byRank = new LinkedHashMap<>();
        for (int percent : sorted.isEmpty() ? List.<Integer>of() : List.of(50, 90, 99)) {
            byRank.put(Integer.toString(percent), sorted.get((percent * sorted.size() + 99) / 100 - 1));
        }
        return byRank;
    }

    private long total(ToLongFunction<MeasuredFlow> figure) {
        return trials.stream().mapToLong(trial -> trial.total(figure)).sum();
    }

    private double highest(ToDoubleFunction<MeasuredFlow> figure) {
        return trials.stream().mapToDouble(trial -> trial.highest(figure)).max().orElse(0);
    }
}
