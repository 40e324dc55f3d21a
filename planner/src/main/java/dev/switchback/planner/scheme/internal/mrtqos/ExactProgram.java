package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.lp.internal.ModelSize;
import dev.switchback.planner.lp.internal.Solver;
import dev.switchback.planner.scheme.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The integer program (9) to (17), over every loop-free backup within the bounds. The paper's variables per arc make its
 * objective and constraint (13) nonlinear; with one variable per path, both are linear and the probabilities exact.
 *
 * <p>Few arcs want more than N backups, so an arc gets its binary variables only after a solution has given it too many.
 */
final class ExactProgram {
    private static final int MAX_PATHS = 20_000;
    private static final double TOLERANCE = 1e-6;

    private final BackupReservations blank;
    private final MrtQosOptions settings;
    private final Budget budget;
    private final Map<Integer, List<ArcPath>> paths = new TreeMap<>();

    /** The best reservations that were found, and the solver's status. */
    record Result(BackupReservations book, String status) {}

    /** A backup, and the variable for the share of its arc's load that it takes. */
    private record Share(ArcPath path, int variable) {}

    /** Lists the paths, and throws {@link InputException} as soon as there are too many. */
    ExactProgram(BackupReservations blank, MrtQosOptions settings, Budget budget) {
        this.blank = blank;
        this.settings = settings;
        this.budget = budget;
        int count = 0;
        for (int arc : blank.loadedArcs().filter(arc -> blank.priority(arc) > 0).toArray()) {
            List<ArcPath> found = new ArrayList<>();
            BoundedPathSearch splicer = new BoundedPathSearch(blank.network, settings, arc, blank::hasSpare);
            for (Optional<ArcPath> path = splicer.next(); path.isPresent(); path = splicer.next()) {
                if (budget.expired()) {
                    return;
                }
                found.add(path.get());
                ModelSize.require(
                        "the exact model of " + blank.network.nodes().size() + " nodes",
                        (long) ++count + splicer.pending(),
                        MAX_PATHS,
                        "backup paths or more",
                        "Bound the backups with --max-hops or --max-delay, or leave out --exact");
            }
            paths.put(arc, found);
        }
    }

    /** Never returns anything worse than the heuristic's reservations. */
    Result improve(BackupReservations heuristic) {
        if (budget.expired()) {
            return new Result(heuristic, "time_limit");
        }
        // The solver's tolerances are absolute, so the objective is brought near 1.
        double scaleBps = Math.max(heuristic.expectedDiscardedBps(), TOLERANCE * blank.expectedDiscardedBps());
        BackupReservations best = heuristic;
        try (LinearProgram program = Solver.SCIP.newProgram()) {
            Map<Integer, List<Share>> shares = build(program, scaleBps);
            Set<Integer> limited = new HashSet<>();
            while (true) {
                budget.progress("solving the exact model, arcs held to --max-paths", limited.size(), 0);
                LinearProgram.Outcome outcome = program.solve(budget.remainingNs());
                if (!outcome.hasSolution()) {
                    return new Result(best, "time_limit");
                }
                BackupReservations found = read(program, shares);
                best = found.expectedDiscardedBps() < best.expectedDiscardedBps() * (1 - BackupReservations.NOISE)
                        ? found
                        : best;
                List<Integer> crowded = shares.keySet().stream()
                        .filter(arc -> !limited.contains(arc)
                                && used(program, shares, arc).size() > settings.maxPaths())
                        .toList();
                if (crowded.isEmpty() || outcome != LinearProgram.Outcome.OPTIMAL) {
                    return new Result(best, outcome == LinearProgram.Outcome.OPTIMAL ? "optimal" : "time_limit");
                }
                limited.addAll(crowded);
                crowded.forEach(arc -> limit(program, arc, shares.getOrDefault(arc, List.of())));
            }
        }
    }

    private Map<Integer, List<Share>> build(LinearProgram program, double scaleBps) {
        int[] capacityRows = new int[blank.network.arcCount()];
        Arrays.setAll(capacityRows, arc -> program.addRow(-LinearProgram.INFINITY, 1));
        Map<Integer, List<Share>> shares = new TreeMap<>();
        paths.forEach((arc, backups) -> {
            double cost = blank.priority(arc) / scaleBps;
            int whole = program.addRow(1, 1);
            program.set(whole, program.addVariable(0, 1, cost), 1);
            List<Share> own = new ArrayList<>();
            for (ArcPath path : backups) {
                double survival = blank.failures.survival(path, Network.linkOf(arc));
                if (survival > 0) {
                    int share = program.addVariable(0, 1, cost * (1 - survival));
                    program.set(whole, share, 1);
                    path.arcs()
                            .forEach(used ->
                                    program.set(capacityRows[used], share, blank.loadBps(arc) / blank.spareBps(used)));
                    own.add(new Share(path, share));
                }
            }
            shares.put(arc, own);
        });
        return shares;
    }

    /** Constraint (15) for one arc. */
    private void limit(LinearProgram program, int arc, List<Share> shares) {
        int count = program.addRow(0, settings.maxPaths());
        for (Share share : shares) {
            int chosen = program.addInteger(0, 1, 0);
            int row = program.addRow(-LinearProgram.INFINITY, 0);
            program.set(count, chosen, 1);
            program.set(row, share.variable(), 1);
            program.set(row, chosen, -blank.roomBps(arc, share.path()) / blank.loadBps(arc));
        }
    }

    /** Keeps each arc's N largest shares. What is left goes to the arcs that never fail, which the objective ignores. */
    private BackupReservations read(LinearProgram program, Map<Integer, List<Share>> shares) {
        BackupReservations book = blank.blank();
        for (int arc : shares.keySet()) {
            used(program, shares, arc).stream()
                    .limit(settings.maxPaths())
                    .forEach(share ->
                            book.reserve(arc, share.path(), program.value(share.variable()) * book.loadBps(arc)));
        }
        GreedyBackups.fill(book, settings, budget);
        return book;
    }

    private static List<Share> used(LinearProgram program, Map<Integer, List<Share>> shares, int arc) {
        return shares.getOrDefault(arc, List.of()).stream()
                .filter(share -> program.value(share.variable()) > BackupReservations.NOISE)
                .sorted(Comparator.comparingDouble(share -> -program.value(share.variable())))
                .toList();
    }
}
