package dev.switchback.planner.scheme.internal.suchara;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lowers equation (1) by gradient descent on the weights, over a penalty whose corners are rounded less and less. With
 * one set of weights for each bundle this is problem (4), which is not convex and which the paper only approximates by
 * averaging. With a set for each view it is LP (3). The best splits seen are kept. A step costs O(hops) for each path in
 * each state that kills a path of the same bundle.
 */
final class GradientDescent {
    private static final int SHARED_STEPS = 1000;
    private static final int SEPARATE_STEPS = 400;
    private static final double FIRST_RATE = 0.4;
    private static final double LAST_RATE = 0.02;
    private static final double FIRST_WIDTH = 0.1;
    private static final double LAST_WIDTH = 0.003;

    /** A path with no share has no gradient either, so in a view's own weights it starts with this. */
    private static final double SEED_SHARE = 0.002;

    private final SplitLoads splitting;
    private final SchemeRun run;
    private final boolean shared;
    private final LogWeights[][] weights;

    private GradientDescent(SplitLoads splitting, boolean shared) {
        this.splitting = splitting;
        this.run = splitting.run;
        this.shared = shared;
        weights = splitting.views.stream()
                .map(views -> views.stream()
                        .limit(shared ? 1 : views.size())
                        .map(view -> new LogWeights(view.shares, shared ? 0 : SEED_SHARE))
                        .toArray(LogWeights[]::new))
                .toArray(LogWeights[][]::new);
    }

    /** Improves a splitting in which each bundle renormalizes one set of weights, within a share of the run's time. */
    static void onSharedWeights(SplitLoads splitting, double timeShare) {
        new GradientDescent(splitting, true).descend(SHARED_STEPS, timeShare);
    }

    /** Runs the descent for a scheme in which each view has a split of its own. */
    static void onEachView(SplitLoads splitting, double timeShare) {
        new GradientDescent(splitting, false).descend(SEPARATE_STEPS, timeShare);
    }

    private void descend(int steps, double timeShare) {
        List<IngressView> views = splitting.views.stream().flatMap(List::stream).toList();
        double[][] best = new double[views.size()][];
        double least = Double.POSITIVE_INFINITY;
        double allowedNs = Math.max(1, run.remainingNs(timeShare));
        for (int step = 0; ; ) {
            double[][] utilizations = splitting.utilizations();
            double objective = splitting.objective(utilizations);
            if (step == 0 || objective < least) {
                least = objective;
                Arrays.setAll(best, view -> views.get(view).shares);
            }
            // Short of time, it goes through the whole schedule in fewer steps.
            double progress = Math.max((double) step / steps, 1 - run.remainingNs(timeShare) / allowedNs);
            if (progress >= 1) {
                run.settleFor(step < steps ? SchemeRun.Status.TIME_LIMIT : SchemeRun.Status.FEASIBLE);
                break;
            }
            LoadPrices prices = prices(utilizations, between(FIRST_WIDTH, LAST_WIDTH, progress));
            double rate = between(FIRST_RATE, LAST_RATE, progress) * LogWeights.warmUp(++step);
            IntStream.range(0, weights.length).parallel().forEach(bundle -> move(bundle, prices, rate));
            run.budget.progress("steps of descent", step, steps);
        }
        for (int view = 0; view < best.length; view++) {
            views.get(view).shares = best[view];
        }
    }

    private LoadPrices prices(double[][] utilizations, double width) {
        double[][] prices = new double[utilizations.length][run.network.arcCount()];
        for (int state = 0; state < prices.length; state++) {
            for (int arc = 0; arc < prices[state].length; arc++) {
                prices[state][arc] = run.weight(state) * Penalty.smoothSlope(utilizations[state][arc], width);
            }
        }
        return new LoadPrices(run, prices);
    }

    private void move(int bundle, LoadPrices prices, double rate) {
        List<IngressView> views = splitting.views.get(bundle);
        double[][] byView = prices.of(views);
        double noise = 1e-12 * run.unit;
        for (int v = 0; v < views.size(); v++) {
            IngressView view = views.get(v);
            if (view.livePaths() > 1) {
                weights[bundle][shared ? 0 : v].charge(view.shares, byView[v]);
                if (!shared) {
                    view.shares = Shares.renormalized(weights[bundle][v].step(rate, noise), view.dead);
                }
            }
        }
        if (shared) {
            splitting.setWeights(bundle, weights[bundle][0].step(rate, noise));
        }
    }

    private static double between(double first, double last, double progress) {
        return first * StrictMath.pow(last / first, progress);
    }
}
