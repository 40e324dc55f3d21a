package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One graph of Figure 10: how local repairs compare with restoration at the source. */
final class StretchHistogram {
    private static final double[] BOUNDS = {1, 1.1, 1.25, 1.5, 2};
    private static final List<String> NAMES = List.of("<=1", "<=1.1", "<=1.25", "<=1.5", "<=2", ">2");

    private final long[] counts = new long[NAMES.size()];
    private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();

    void count(double local, double atSource) {
        double stretch = atSource > 0 ? local / atSource : 1;
        int bin = 0;
        while (bin < BOUNDS.length && !IgpPaths.atMost(stretch, BOUNDS[bin])) {
            bin++;
        }
        counts[bin]++;
        all.accept(stretch);
    }

    /** The mean under the key, and the share of the repairs in each range beside it. */
    void report(Solution solution, String key) {
        Map<String, Double> shares = new LinkedHashMap<>();
        for (int bin = 0; bin < counts.length; bin++) {
            shares.put(NAMES.get(bin), (double) counts[bin] / Math.max(1, all.getCount()));
        }
        solution.report(key, all.getCount() == 0 ? 1.0 : all.getAverage()).report(key + "_histogram", shares);
    }
}
