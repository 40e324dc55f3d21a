package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.lp.internal.Solver;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The paper's programs written out in full, with no aggregation, differences or generated rows, for another solver. */
final class NaiveModels {
    /** The penalty as the largest of six lines (Fortz and Thorup), each a slope and what is taken from it. */
    private static final double[][] LINES = {
        {1, 0}, {3, 2.0 / 3}, {10, 16.0 / 3}, {70, 178.0 / 3}, {500, 1468.0 / 3}, {5000, 16318.0 / 3}
    };

    private final Network network;
    private final List<Scenario> states;
    private final LinearProgram program = Solver.GLOP.newProgram();
    private final int[][] utilizationRows;

    private NaiveModels(Problem problem) {
        network = problem.network();
        states = problem.scenarios();
        utilizationRows = new int[states.size()][network.arcCount()];
        for (int state = 0; state < states.size(); state++) {
            for (int arc = 0; arc < network.arcCount(); arc++) {
                int utilization = program.addVariable(0, LinearProgram.INFINITY, 0);
                int penalty = program.addVariable(
                        0, LinearProgram.INFINITY, states.get(state).weight());
                utilizationRows[state][arc] = program.addRow(0, 0);
                program.set(utilizationRows[state][arc], utilization, -1);
                for (double[] line : LINES) {
                    int row = program.addRow(-line[1], LinearProgram.INFINITY);
                    program.set(row, penalty, 1);
                    program.set(row, utilization, -line[0]);
                }
            }
        }
    }

    /** LP (2). */
    static double optimal(Problem problem) {
        NaiveModels model = new NaiveModels(problem);
        for (int state = 0; state < model.states.size(); state++) {
            for (Demand demand : problem.demands()) {
                model.addFlow(state, demand);
            }
        }
        return model.solve();
    }

    /** LP (3). */
    static double stateDependent(Problem problem, List<DemandBundle> bundles) {
        NaiveModels model = new NaiveModels(problem);
        bundles.forEach(model::addSplits);
        return model.solve();
    }

    private void addFlow(int state, Demand demand) {
        BitSet dead = states.get(state).deadLinks();
        if (demand.rateBps() <= 1
                || Double.isInfinite(Nets.distances(network, dead)[demand.source()][demand.target()])) {
            return;
        }
        int[] balances = new int[network.nodes().size()];
        for (int node = 0; node < balances.length; node++) {
            int supply = (node == demand.source() ? 1 : 0) - (node == demand.target() ? 1 : 0);
            balances[node] = program.addRow(supply, supply);
        }
        for (int arc = 0; arc < network.arcCount(); arc++) {
            int share = program.addVariable(0, dead.get(Network.linkOf(arc)) ? 0 : 1, 0);
            program.set(balances[network.from(arc)], share, 1);
            program.set(balances[network.to(arc)], share, -1);
            load(state, arc, share, demand.rateBps());
        }
    }

    private void addSplits(DemandBundle bundle) {
        Map<List<ArcPath>, int[]> sharesByLivePaths = new HashMap<>();
        for (int s = 0; s < states.size() && bundle.rateBps > 2; s++) {
            int state = s;
            BitSet dead = states.get(state).deadLinks();
            List<ArcPath> live =
                    bundle.paths.stream().filter(path -> !path.crosses(dead)).toList();
            if (!live.isEmpty()) {
                int[] shares = sharesByLivePaths.computeIfAbsent(live, paths -> addShares(paths.size()));
                for (int path = 0; path < shares.length; path++) {
                    int share = shares[path];
                    live.get(path).arcs().forEach(arc -> load(state, arc, share, bundle.rateBps));
                }
            }
        }
    }

    private int[] addShares(int count) {
        int whole = program.addRow(1, 1);
        int[] shares = IntStream.range(0, count)
                .map(unused -> program.addVariable(0, 1, 0))
                .toArray();
        Arrays.stream(shares).forEach(share -> program.set(whole, share, 1));
        return shares;
    }

    private void load(int state, int arc, int share, double rateBps) {
        program.set(
                utilizationRows[state][arc], share, rateBps / network.arc(arc).capacityBps());
    }

    private double solve() {
        try (program) {
            program.solveFeasible(LinearProgram.NO_LIMIT);
            return program.objective();
        }
    }
}
