package dev.switchback.planner.verify;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** The flows of one scenario. */
final class ScenarioOutcome {
    /** The traffic that has a path, and once around any loop. The objective is of these loads. */
    final double[] loadsBps;

    final double[] installedBps;

    /** What loops add to those loads, by going round until their TTL ends. */
    final double[] circlingBps;

    final Map<Integer, Walk.Ending> loops = new TreeMap<>();
    final Map<Integer, Walk.Ending> losses = new TreeMap<>();
    final Map<Integer, Walk.Ending> strandedLoops = new TreeMap<>();
    final int[] hashDepths;

    /** The traffic that has a path and does not arrive even if no link is too small, for whatever reason. */
    double missingBps;

    /** What overloaded links drop of the rest, if that was asked for. */
    double congestedBps;

    double withPathBps;
    int uncarried;
    boolean partitioned;
    int deepest;

    ScenarioOutcome(double[] loadsBps, double[] installedBps, int[] hashDepths) {
        this.loadsBps = loadsBps;
        this.installedBps = installedBps;
        this.hashDepths = hashDepths;
        circlingBps = new double[loadsBps.length];
    }

    /** All that each arc is offered, by the planned weights. */
    double[] offeredBps() {
        return withCircling(loadsBps);
    }

    /** The same by the buckets. */
    double[] installedOfferedBps() {
        return withCircling(installedBps);
    }

    double deliveredFraction() {
        return fractionWithout(missingBps);
    }

    double goodputFraction() {
        return fractionWithout(missingBps + congestedBps);
    }

    private double fractionWithout(double lostBps) {
        return lostBps == 0 ? 1 : Math.max(0, 1 - lostBps / withPathBps);
    }

    private double[] withCircling(double[] bps) {
        double[] sum = new double[bps.length];
        Arrays.setAll(sum, arc -> bps[arc] + circlingBps[arc]);
        return sum;
    }
}
