package dev.switchback.planner.scheme.suchara;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Descends on problem (4) itself, which the paper only approximates by averaging. The unknowns are the logarithms of the
 * weights, so that renormalizing is a softmax over the live paths. The steps are Adam's (Kingma and Ba 2015), on a
 * penalty whose corners are rounded less and less. The problem is not convex, and the best weights seen are kept. A
 * step costs O(hops) for each path in each state that kills a path of the same bundle.
 */
final class Refinement {
    private static final int STEPS = 1000;
    private static final double FIRST_RATE = 0.4;
    private static final double LAST_RATE = 0.02;
    private static final double FIRST_WIDTH = 0.1;
    private static final double LAST_WIDTH = 0.003;
    private static final double MOMENTUM = 0.9;
    private static final double MEMORY = 0.99;

    /** Room for several ranks of standby paths, each with next to none of the traffic while a higher one lives. */
    private static final double LOG_RANGE = 25;

    private final Splitting splitting;
    private final Run run;
    private final double[][] logs;
    private final double[][] slopes;
    private final double[][] squares;

    private Refinement(Splitting splitting) {
        this.splitting = splitting;
        this.run = splitting.run;
        logs = splitting.views.stream()
                .map(views -> Arrays.stream(views.get(0).shares)
                        .map(share -> Math.max(-LOG_RANGE, StrictMath.log(share)))
                        .toArray())
                .toArray(double[][]::new);
        slopes = Arrays.stream(logs).map(row -> new double[row.length]).toArray(double[][]::new);
        squares = Arrays.stream(slopes).map(double[]::clone).toArray(double[][]::new);
    }

    /** Improves a splitting that renormalizes, until a share of the run's time is gone at most. */
    static void improve(Splitting splitting, double timeShare) {
        new Refinement(splitting).descend(timeShare);
    }

    private void descend(double timeShare) {
        double[][] best = weights();
        double least = Double.POSITIVE_INFINITY;
        double allowedNs = Math.max(1, run.remainingNs(timeShare));
        int step = 0;
        for (double progress = 0; progress < 1; ) {
            double[][] utilizations = splitting.utilizations();
            double objective = splitting.objective(utilizations);
            if (objective < least) {
                least = objective;
                best = weights();
            }
            Prices prices = prices(utilizations, between(FIRST_WIDTH, LAST_WIDTH, progress));
            double rate = between(FIRST_RATE, LAST_RATE, progress)
                    * Math.sqrt(1 - StrictMath.pow(MEMORY, step + 1))
                    / (1 - StrictMath.pow(MOMENTUM, step + 1));
            IntStream.range(0, logs.length).parallel().forEach(bundle -> move(bundle, prices, rate));
            run.budget.progress("refining the weights", ++step, STEPS);
            // Short of time, it goes through the whole schedule in fewer steps.
            progress = Math.max((double) step / STEPS, 1 - run.remainingNs(timeShare) / allowedNs);
        }
        if (step < STEPS) {
            run.markCutShort();
        }
        for (int bundle = 0; bundle < best.length; bundle++) {
            splitting.setWeights(bundle, best[bundle]);
        }
    }

    private double[][] weights() {
        return splitting.views.stream().map(views -> views.get(0).shares).toArray(double[][]::new);
    }

    private Prices prices(double[][] utilizations, double width) {
        double[][] prices = new double[utilizations.length][run.network.arcCount()];
        for (int state = 0; state < prices.length; state++) {
            for (int arc = 0; arc < prices[state].length; arc++) {
                prices[state][arc] = run.weight(state) * Penalty.smoothSlope(utilizations[state][arc], width);
            }
        }
        return new Prices(run, prices);
    }

    private void move(int bundle, Prices prices, double rate) {
        double[] log = logs[bundle];
        if (log.length == 1) {
            return;
        }
        double[] gradient = gradient(splitting.views.get(bundle), prices);
        // Keeps rounding errors from passing for a slope where all paths cost the same.
        double floor = 1e-12 * run.unit;
        double top = Double.NEGATIVE_INFINITY;
        for (int path = 0; path < log.length; path++) {
            slopes[bundle][path] += (1 - MOMENTUM) * (gradient[path] - slopes[bundle][path]);
            squares[bundle][path] += (1 - MEMORY) * (gradient[path] * gradient[path] - squares[bundle][path]);
            log[path] -= rate * slopes[bundle][path] / (Math.sqrt(squares[bundle][path]) + floor);
            top = Math.max(top, log[path]);
        }
        double[] weights = new double[log.length];
        for (int path = 0; path < log.length; path++) {
            log[path] = Math.max(-LOG_RANGE, log[path] - top);
            weights[path] = StrictMath.exp(log[path]);
        }
        splitting.setWeights(bundle, weights);
    }

    private static double[] gradient(List<View> views, Prices prices) {
        double[][] byView = prices.of(views);
        double[] gradient = new double[byView[0].length];
        for (int view = 0; view < byView.length; view++) {
            double[] shares = views.get(view).shares;
            double paid = Prices.paid(shares, byView[view]);
            for (int path = 0; path < shares.length; path++) {
                gradient[path] += shares[path] * (byView[view][path] - paid);
            }
        }
        return gradient;
    }

    private static double between(double first, double last, double progress) {
        return first * StrictMath.pow(last / first, progress);
    }
}
