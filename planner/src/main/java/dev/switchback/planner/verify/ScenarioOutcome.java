package dev.switchback.planner.verify;

import java.util.Map;
import java.util.TreeMap;

/** The flows of one scenario. */
final class ScenarioOutcome {
    final double[] loadsBps;
    final double[] installedBps;
    final Map<Integer, Walk.Ending> loops = new TreeMap<>();
    final Map<Integer, Walk.Ending> losses = new TreeMap<>();
    final int[] hashDepths;

    /** The traffic that has a path and does not arrive, for whatever reason. */
    double missingBps;

    double withPathBps;
    boolean partitioned;
    int deepest;

    ScenarioOutcome(double[] loadsBps, double[] installedBps, int[] hashDepths) {
        this.loadsBps = loadsBps;
        this.installedBps = installedBps;
        this.hashDepths = hashDepths;
    }

    double deliveredFraction() {
        return missingBps == 0 ? 1 : Math.max(0, 1 - missingBps / withPathBps);
    }
}
