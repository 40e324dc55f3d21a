package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.forwarding.group.Split;
import dev.switchback.planner.lp.internal.ModelSize;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What the paper's schemes share: their options, and the paths that LP (2) gives. */
abstract class LoadBalancing implements Scheme {
    /** The share of a time limit after which only the tables are still being built. */
    static final double TIME_SHARE = 0.85;

    private static final long MAX_FLOW_VARIABLES = 150_000;
    private static final long MAX_SPLITS = 15_000_000;
    private static final String WAY_OUT =
            "Plan fewer demands (--demands) or failures (--failures), or use a scheme that needs no solver, such as ecmp or ti-lfa";

    /** The paths of every bundle, and whether {@code --max-paths} took any away. */
    record Paths(SchemeRun run, List<DemandBundle> bundles, boolean pruned, int buckets) {
        /** Ingresses that renormalize the given weights of each bundle. */
        SplitLoads renormalizing(Function<DemandBundle, double[]> weights) {
            SplitLoads splitting = SplitLoads.byDeadPaths(run, bundles);
            for (int bundle = 0; bundle < bundles.size(); bundle++) {
                splitting.setWeights(bundle, weights.apply(bundles.get(bundle)));
            }
            return splitting;
        }
    }

    @Override
    public final List<SchemeOption> options() {
        return List.of(
                new SchemeOption("max-paths", "N", "The most paths that a demand may have (default: no limit)."),
                new SchemeOption(
                        "buckets",
                        "N",
                        "The hash buckets that share out a demand's flows (default: " + Group.DEFAULT_BUCKETS + ")."));
    }

    /** Finds the paths, using up to a share of the time limit. */
    static Paths paths(Problem problem, double timeShare) {
        int limit = maxPaths(problem).orElse(Integer.MAX_VALUE);
        int buckets = problem.options().integer("buckets", 1).orElse(Group.DEFAULT_BUCKETS);
        if (buckets > Split.MAX_BUCKETS) {
            throw new InputException("--buckets cannot be " + buckets, "Give at most " + Split.MAX_BUCKETS);
        }
        requireSolvable(problem);
        SchemeRun run = new SchemeRun(problem);
        List<List<DemandBundle>> targets = DemandBundle.byTarget(run, problem.demands());
        BestFlows flows = new BestFlows(run, targets, timeShare);
        IntStream.range(0, targets.size()).parallel().forEach(t -> {
            FlowDecomposition decomposition = new FlowDecomposition(run, targets.get(t));
            for (int state = 0; state < run.states.size(); state++) {
                decomposition.add(state, flows.toward(t, state));
            }
        });
        List<DemandBundle> bundles = targets.stream().flatMap(List::stream).toList();
        boolean pruned = bundles.parallelStream()
                .map(bundle -> PathLimit.apply(run, bundle, limit))
                .reduce(false, Boolean::logicalOr);
        return new Paths(run, bundles, pruned, buckets);
    }

    static Optional<Integer> maxPaths(Problem problem) {
        return problem.options().integer("max-paths", 1);
    }

    /** Refuses a problem with more splits, one for each demand in each state, than a limit. */
    static void requireSplits(Problem problem, String model, long limit, String wayOut) {
        int demands = problem.demands().size();
        int states = problem.scenarios().size();
        ModelSize.require(
                model + " for " + demands + " demands in " + states + " states",
                (long) demands * states,
                limit,
                "splits",
                wayOut);
    }

    private static void requireSolvable(Problem problem) {
        requireFlows(
                problem.network(),
                problem.demands().stream().mapToInt(Demand::target).distinct().count());
        requireSplits(problem, "the model", MAX_SPLITS, WAY_OUT);
    }

    @Override
    public void checkSize(Network network, int destinations) {
        requireFlows(network, destinations);
    }

    private static void requireFlows(Network network, long targets) {
        ModelSize.require(
                "the flow model for " + targets + " destinations and "
                        + network.links().size() + " links",
                targets * network.arcCount(),
                MAX_FLOW_VARIABLES,
                "variables",
                "Plan demands to fewer destinations (--demands), or use a scheme that needs no solver, such as ecmp or ti-lfa");
    }
}
