package dev.switchback.bench.report;

import dev.switchback.bench.compare.BenchPlatform;
import dev.switchback.bench.compare.Distribution;
import dev.switchback.bench.compare.GateSettings;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.compare.RunComparison.SavedRun;
import dev.switchback.testbed.internal.page.HtmlPage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A run of benchmarks, or a comparison of two, as one HTML file. */
public final class BenchPage {
    private static final List<String> FILES = List.of("names.js", "plots.js", "results.js", "gate.js", "main.js");

    /** A curve has a point each time that the share of slower operations falls by this factor: ten for each nine. */
    private static final double CURVE_STEP = Math.pow(10, 0.1);

    private BenchPage() {}

    record PageData(
            List<ShownResult> results,
            List<ShownResult> base,
            List<String> files,
            @Nullable GateSettings gate,
            @Nullable RunComparison comparison) {}

    /** {@code curve} has pairs: one in how many operations is slower than a time, and that time. */
    record ShownResult(
            String name,
            String benchmark,
            Map<String, String> params,
            int threads,
            int forks,
            double ns,
            double perSecond,
            @Nullable Double bytes,
            long samples,
            boolean everyEvent,
            Map<String, Double> percentilesNs,
            List<List<Double>> curve,
            Map<String, Double> load,
            @Nullable String warning,
            BenchPlatform platform) {
        static ShownResult of(Measurement result) {
            return new ShownResult(
                    result.name(),
                    result.benchmark(),
                    result.params(),
                    result.threads(),
                    result.forkNs().size(),
                    result.meanNs(),
                    result.perSecond(),
                    result.bytesPerOperation(),
                    result.samples(),
                    result.everyEvent(),
                    result.percentilesNs(),
                    result.forks().isEmpty() ? List.of() : curveOf(Distribution.pooled(result.forks())),
                    result.load(),
                    result.warning().orElse(null),
                    result.platform());
        }
    }

    /** The page of one run. */
    public static String of(List<Measurement> results) {
        return HtmlPage.of(BenchPage.class, FILES, new PageData(shown(results), List.of(), List.of(), null, null));
    }

    /** The page of a comparison. */
    public static String of(SavedRun base, SavedRun next, GateSettings gate, RunComparison comparison) {
        List<String> files = List.of(
                String.valueOf(base.file().getFileName()),
                String.valueOf(next.file().getFileName()));
        return HtmlPage.of(
                BenchPage.class,
                FILES,
                new PageData(shown(next.results()), shown(base.results()), files, gate, comparison));
    }

    private static List<ShownResult> shown(List<Measurement> results) {
        return results.stream().map(ShownResult::of).toList();
    }

    /** From the median to the maximum. */
    private static List<List<Double>> curveOf(Distribution times) {
        List<List<Double>> curve = new ArrayList<>();
        double samples = (double) times.samples();
        for (double oneIn = 2; oneIn < samples; oneIn *= CURVE_STEP) {
            curve.add(List.of(oneIn, times.at(100 - 100 / oneIn)));
        }
        curve.add(List.of(Math.max(2, samples), times.at(100)));
        return curve;
    }
}
