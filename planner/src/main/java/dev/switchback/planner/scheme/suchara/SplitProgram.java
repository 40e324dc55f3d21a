package dev.switchback.planner.scheme.suchara;

import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.lp.internal.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * LP (3) over some of each view's paths. A view sends everything on its main path unless a variable shifts a share to
 * another, so a column holds only the arcs in which two paths differ, and a view with one candidate costs nothing. An
 * arc whose load in a state cannot leave one piece of the penalty needs no row. Solved once.
 */
final class SplitProgram {
    private static final int NO_ROW = -1;

    private final Splitting splitting;
    private final Run run;
    private final List<Shift> shifts = new ArrayList<>();
    private final double[][] fixed;
    private final int[][] rows;
    private final double costScale;

    /** Moves a share from a view's main path to another: each arc's utilization changes by so much for all of it. */
    private record Shift(View view, int from, int to, int[] arcs, double[] changes) {}

    /** Puts every view on its main path, which the caller must undo if no solution comes. */
    SplitProgram(Splitting splitting, Map<View, BitSet> candidates) {
        this.splitting = splitting;
        this.run = splitting.run;
        costScale = run.states.size();
        candidates.forEach((view, paths) -> {
            int main = Shares.largest(view.shares);
            view.shares = new double[view.shares.length];
            view.shares[main] = 1;
            paths.stream().filter(path -> path != main).forEach(path -> shifts.add(shift(view, main, path)));
        });
        fixed = splitting.utilizations();
        rows = new int[fixed.length][run.network.arcCount()];
    }

    /** Sets the views' shares to the optimum and returns its dual prices, or nothing if time ran out. */
    Optional<Prices> solve(double timeShare) {
        try (LinearProgram program = Solver.valueOf(System.getProperty("lp", "CLP")).newProgram()) {
            int[] variables = new int[shifts.size()];
            addLoadRows(program);
            int withinView = NO_ROW;
            for (int i = 0; i < variables.length; i++) {
                View view = shifts.get(i).view();
                variables[i] = addColumn(program, shifts.get(i));
                boolean follows = i > 0 && shifts.get(i - 1).view().equals(view);
                if (follows && withinView == NO_ROW) {
                    withinView = program.addRow(-LinearProgram.INFINITY, 1);
                    program.set(withinView, variables[i - 1], 1);
                }
                if (follows) {
                    program.set(withinView, variables[i], 1);
                } else {
                    withinView = NO_ROW;
                }
            }
            if (Boolean.getBoolean("dbg")) System.err.print("shifts " + shifts.size() + " rows " + Arrays.stream(rows).flatMapToInt(Arrays::stream).filter(r -> r >= 0).count() + " nnz " + shifts.stream().mapToLong(s -> (long) s.arcs().length * s.view().states.length).sum() + " ");
            if (!program.solveFeasible(run.remainingNs(timeShare))) {
                return Optional.empty();
            }
            for (int i = 0; i < variables.length; i++) {
                apply(shifts.get(i), program.value(variables[i]));
            }
            return Optional.of(prices(program));
        }
    }

    private Shift shift(View view, int from, int to) {
        Map<Integer, Integer> steps = new TreeMap<>();
        view.bundle.paths.get(to).arcs().forEach(arc -> steps.merge(arc, 1, Integer::sum));
        view.bundle.paths.get(from).arcs().forEach(arc -> steps.merge(arc, -1, Integer::sum));
        steps.values().removeIf(step -> step == 0);
        return new Shift(
                view,
                from,
                to,
                steps.keySet().stream().mapToInt(Integer::intValue).toArray(),
                steps.entrySet().stream()
                        .mapToDouble(step -> step.getValue() * view.bundle.rateBps / run.capacityBps(step.getKey()))
                        .toArray());
    }

    private void addLoadRows(LinearProgram program) {
        double[][] lowest = Arrays.stream(fixed).map(double[]::clone).toArray(double[][]::new);
        double[][] highest = Arrays.stream(fixed).map(double[]::clone).toArray(double[][]::new);
        for (Shift shift : shifts) {
            for (int state : shift.view().states) {
                for (int i = 0; i < shift.arcs().length; i++) {
                    (shift.changes()[i] < 0 ? lowest : highest)[state][shift.arcs()[i]] += shift.changes()[i];
                }
            }
        }
        for (int state = 0; state < rows.length; state++) {
            for (int arc = 0; arc < rows[state].length; arc++) {
                int first = Penalty.piece(lowest[state][arc]);
                int last = Penalty.piece(highest[state][arc]);
                rows[state][arc] = first == last
                        ? NO_ROW
                        : Penalty.addRow(program, fixed[state][arc], first, last, run.unit, costScale * run.weight(state));
            }
        }
    }

    private int addColumn(LinearProgram program, Shift shift) {
        int variable = program.addVariable(0, 1, 0);
        double cost = 0;
        for (int state : shift.view().states) {
            for (int i = 0; i < shift.arcs().length; i++) {
                int arc = shift.arcs()[i];
                double change = shift.changes()[i] / run.unit;
                if (rows[state][arc] == NO_ROW) {
                    cost += costScale * fixedPrice(state, arc) * change;
                } else {
                    program.set(rows[state][arc], variable, change);
                }
            }
        }
        program.setCost(variable, cost);
        return variable;
    }

    private static void apply(Shift shift, double share) {
        double[] shares = shift.view().shares;
        if (share > Shares.NOISE) {
            shares[shift.to()] = share;
            shares[shift.from()] = shares[shift.from()] - share > Shares.NOISE ? shares[shift.from()] - share : 0;
        }
    }

    private Prices prices(LinearProgram program) {
        double[][] prices = new double[rows.length][run.network.arcCount()];
        for (int state = 0; state < rows.length; state++) {
            for (int arc = 0; arc < rows[state].length; arc++) {
                int row = rows[state][arc];
                // An arc with no load may have any dual up to the first slope, and only that one prices new load.
                prices[state][arc] = row == NO_ROW
                        ? fixedPrice(state, arc)
                        : Math.max(run.weight(state) * Penalty.slope(0), -program.dual(row) / costScale);
            }
        }
        return new Prices(run, prices);
    }

    private double fixedPrice(int state, int arc) {
        return run.weight(state) * Penalty.slope(Penalty.piece(fixed[state][arc]));
    }
}
