package dev.switchback.testbed.internal.meter;

import dev.switchback.testbed.measure.Delivery;
import java.util.ArrayList;
import java.util.List;

/** Lost traffic by the time at which it was sent, in steps that double whenever the run outgrows them. */
final class LossOverTime {
    private static final int STEPS = 2048;

    private final double[] lost = new double[STEPS];
    private long stepNs = 1_000_000;

    void add(long fromNs, long toNs, double rateBps) {
        cover(toNs);
        for (long at = Math.max(0, fromNs); at < toNs; ) {
            int step = (int) (at / stepNs);
            long end = Math.min(toNs, (step + 1) * stepNs);
            lost[step] += rateBps * (end - at);
            at = end;
        }
    }

    Delivery delivery(long durationNs, double totalBps) {
        cover(durationNs);
        List<Double> fractions = new ArrayList<>();
        for (int step = 0; step * stepNs < durationNs; step++) {
            double offered = totalBps * Math.min(stepNs, durationNs - step * stepNs);
            fractions.add(offered > 0 ? Math.max(0, Math.round(1e6 * (1 - lost[step] / offered)) / 1e6) : 1);
        }
        return new Delivery(stepNs / 1e6, fractions);
    }

    private void cover(long timeNs) {
        while (timeNs > STEPS * stepNs) {
            for (int step = 0; step < STEPS; step++) {
                lost[step] = step < STEPS / 2 ? lost[2 * step] + lost[2 * step + 1] : 0;
            }
            stepNs *= 2;
        }
    }
}
