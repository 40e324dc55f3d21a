package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Problem;
import java.util.List;
import java.util.Locale;

/** One run of a scheme: the problem's failure states, the clock, and how its steps ended. Thread-safe. */
final class SchemeRun {
    /** A state that weighs nothing in the objective still gets a sensible routing. */
    private static final double MIN_WEIGHT = 1e-7;

    final Network network;
    final Budget budget;
    final List<FailureState> states;

    /** A typical peak utilization. The models count load in this unit, so that any traffic suits their tolerances. */
    final double unit;

    private final long startNs;
    private Status status = Status.OPTIMAL;

    /** How a step ended, the best first. */
    enum Status {
        OPTIMAL,
        FEASIBLE,
        TIME_LIMIT
    }

    SchemeRun(Problem problem) {
        network = problem.network();
        budget = problem.budget();
        startNs = budget.remainingNs();
        states = problem.scenarios().stream()
                .map(scenario -> new FailureState(network, scenario))
                .toList();
        double peak = Loads.peak(network, Loads.ecmp(network, problem.demands(), arc -> 1 / capacityBps(arc)));
        unit = peak > 0 ? peak : 1;
    }

    double weight(int state) {
        return Math.max(MIN_WEIGHT, states.get(state).scenario().weight());
    }

    double capacityBps(int arc) {
        return network.arc(arc).capacityBps();
    }

    /** The time left to a step that must end once this share of the whole time is gone. */
    long remainingNs(double share) {
        return budget.limited()
                ? Math.max(0, budget.remainingNs() - (long) ((1 - share) * startNs))
                : LinearProgram.NO_LIMIT;
    }

    /** Records that a step fell short of a proved optimum. */
    synchronized void settleFor(Status reached) {
        status = reached.compareTo(status) > 0 ? reached : status;
    }

    /** The worst status of any step, as {@code solver_status} spells it. */
    synchronized String status() {
        return status.name().toLowerCase(Locale.ROOT);
    }
}
