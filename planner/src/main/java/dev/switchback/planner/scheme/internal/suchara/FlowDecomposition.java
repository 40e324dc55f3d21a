package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.lp.internal.FlowPaths;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Turns the flows toward one target into each bundle's paths and shares (section IV-A). In every state the flow is
 * first offered to the intact paths, then to the paths that earlier states made, and only the rest makes new ones.
 */
final class FlowDecomposition {
    /** A flow below this share of all that the target receives is rounding error. */
    private static final double NOISE = 1e-10;

    private final SchemeRun run;
    private final List<DemandBundle> bundles;
    private final int target;
    private final double[] supplies;

    FlowDecomposition(SchemeRun run, List<DemandBundle> bundles) {
        this.run = run;
        this.bundles = bundles;
        target = bundles.get(0).target;
        double receivedBps = FlowProgram.receivedBps(bundles);
        supplies = bundles.stream()
                .mapToDouble(bundle -> FlowProgram.supply(bundle, receivedBps))
                .toArray();
    }

    /** Fills in the bundles' shares for a state, the intact one first. A state with no flow gets shortest paths. */
    void add(int state, Optional<double[]> flow) {
        FailureState outage = run.states.get(state);
        Taken[] taken = new Taken[bundles.size()];
        Arrays.setAll(
                taken, b -> new Taken(bundles.get(b), outage.joins(bundles.get(b).source, target) ? supplies[b] : 0));
        flow.ifPresent(amounts -> share(new FlowPaths(run.network, target, amounts, NOISE), taken, state));
        ShortestTree spare = null;
        for (Taken one : taken) {
            DemandBundle bundle = one.bundle;
            if (!outage.joins(bundle.source, target)) {
                bundle.best[state] = DemandBundle.NO_PATH;
                continue;
            }
            if (one.amounts.length == 0 && !keepLivePath(one, state)) {
                spare = spare != null ? spare : shortestPaths(outage);
                one.add(bundle.place(spare.path(bundle.source)), 1);
            }
            double[] shares = Shares.normalize(one.amounts);
            bundle.best[state] = state > 0 && unchanged(bundle, shares, outage) ? bundle.best[0] : shares;
        }
    }

    private static void share(FlowPaths flow, Taken[] taken, int state) {
        for (int b = 0; state > 0 && b < taken.length; b++) {
            double[] intact = taken[b].bundle.best[0];
            double supply = taken[b].missing;
            for (int path = 0; path < intact.length; path++) {
                taken[b].offer(flow, path, intact[path] * supply);
            }
        }
        for (Taken one : taken) {
            for (int path = 0; path < one.bundle.paths.size() && one.missing > NOISE; path++) {
                one.offer(flow, path, one.missing);
            }
        }
        for (Taken one : taken) {
            flow.takeFrom(one.bundle.source, one.missing).forEach((path, amount) -> {
                if (amount > Shares.NOISE * one.supply) {
                    one.add(one.bundle.place(path), amount);
                }
            });
        }
    }

    /** Reuses a live path for a demand that is too small for the solver to see, or in a state that it did not solve. */
    private boolean keepLivePath(Taken one, int state) {
        BitSet dead = one.bundle.deadPaths(run.states.get(state));
        for (int path = 0; state > 0 && path < one.bundle.best[0].length; path++) {
            one.add(path, dead.get(path) ? 0 : one.bundle.best[0][path]);
        }
        if (one.amounts.length == 0 && dead.nextClearBit(0) < one.bundle.paths.size()) {
            one.add(dead.nextClearBit(0), 1);
        }
        return one.amounts.length > 0;
    }

    private static boolean unchanged(DemandBundle bundle, double[] shares, FailureState outage) {
        return Shares.same(shares, bundle.best[0])
                && IntStream.range(0, bundle.best[0].length).noneMatch(path -> outage.kills(bundle.paths.get(path)));
    }

    private ShortestTree shortestPaths(FailureState outage) {
        return ShortestTree.toward(
                run.network,
                target,
                ShortestTree.weights(run.network, outage.scenario().deadLinks()));
    }

    /** What one bundle has taken from the flow so far. */
    private static final class Taken {
        final DemandBundle bundle;
        final double supply;
        double[] amounts = DemandBundle.NO_PATH;
        double missing;

        Taken(DemandBundle bundle, double supply) {
            this.bundle = bundle;
            this.supply = supply;
            missing = supply;
        }

        void offer(FlowPaths flow, int path, double limit) {
            add(path, flow.take(bundle.paths.get(path), limit));
        }

        void add(int path, double amount) {
            if (amount > 0) {
                amounts = path < amounts.length ? amounts : Arrays.copyOf(amounts, path + 1);
                amounts[path] += amount;
                missing -= amount;
            }
        }
    }
}
