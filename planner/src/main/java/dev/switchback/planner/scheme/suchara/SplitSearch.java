package dev.switchback.planner.scheme.suchara;

import dev.switchback.planner.lp.internal.SolverException;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves LP (3) by generating its columns. Each view starts with the paths that the best routings of its states use. The
 * duals of one solve price all the others, and each view gains its cheapest if that beats what it pays now. What all
 * the views could gain at those prices bounds the distance to the optimum of the whole program.
 */
final class SplitSearch {
    /** The share of the objective to within which the result is proved optimal. */
    private static final double GAP = 1e-4;

    private static final int MAX_ROUNDS = 200;

    private final Splitting splitting;
    private final Run run;
    private final Map<View, BitSet> candidates = new LinkedHashMap<>();

    private SplitSearch(Splitting splitting) {
        this.splitting = splitting;
        this.run = splitting.run;
        splitting.views.stream()
                .flatMap(List::stream)
                .filter(view -> view.livePaths() > 1 && view.bundle.rateBps > 0)
                .forEach(view -> {
                    BitSet used = new BitSet();
                    IntStream.range(0, view.shares.length)
                            .filter(path -> view.shares[path] > 0)
                            .forEach(used::set);
                    candidates.put(view, used);
                });
    }

    /** Sets every view's shares to the optimum, or to the best found once a share of the run's time is gone. */
    static void optimize(Splitting splitting, double timeShare) {
        new SplitSearch(splitting).search(timeShare);
    }

    private void search(double timeShare) {
        for (int round = 1; !candidates.isEmpty(); round++) {
            if (round > MAX_ROUNDS) {
                throw new SolverException("LP (3) did not converge in " + MAX_ROUNDS + " rounds");
            }
            Optional<Prices> prices = run.remainingNs(timeShare) > 0 ? solve(timeShare) : Optional.empty();
            if (prices.isEmpty()) {
                run.markCutShort();
                return;
            }
            if (!addCandidates(prices.get(), round)) {
                return;
            }
        }
    }

    private Optional<Prices> solve(double timeShare) {
        Map<View, double[]> before = new IdentityHashMap<>();
        candidates.keySet().forEach(view -> before.put(view, view.shares));
        try (SplitProgram program = new SplitProgram(splitting, candidates)) {
            Optional<Prices> prices = program.solve(timeShare);
            if (prices.isEmpty()) {
                before.forEach((view, shares) -> view.shares = shares);
            }
            return prices;
        }
    }

    /** Returns whether another round is needed. */
    private boolean addCandidates(Prices prices, int round) {
        double objective = splitting.objective(splitting.utilizations());
        double negligible = GAP * objective / candidates.size();
        double gap = 0;
        boolean added = false;
        for (List<View> views : splitting.views) {
            double[][] byView = prices.of(views);
            for (int v = 0; v < views.size(); v++) {
                View view = views.get(v);
                BitSet paths = candidates.get(view);
                if (paths != null) {
                    int cheapest = cheapest(view, byView[v]);
                    double gain = Prices.paid(view.shares, byView[v]) - byView[v][cheapest];
                    gap += gain;
                    if (gain > negligible && !paths.get(cheapest)) {
                        paths.set(cheapest);
                        added = true;
                    }
                }
            }
        }
        run.budget.progress(
                "splits, round " + round + ", percent of the objective proved necessary",
                (long) Math.max(0, 100 * (1 - gap / objective)),
                100);
        return added && gap > GAP * objective;
    }

    private static int cheapest(View view, double[] prices) {
        int cheapest = view.dead.nextClearBit(0);
        for (int path = cheapest; path < prices.length; path = view.dead.nextClearBit(path + 1)) {
            cheapest = prices[path] < prices[cheapest] ? path : cheapest;
        }
        return cheapest;
    }
}
