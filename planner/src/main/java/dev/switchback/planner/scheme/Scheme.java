package dev.switchback.planner.scheme;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import java.util.List;
import java.util.Optional;

/**
 * Chooses paths and weights. Implementations are found by {@link java.util.ServiceLoader}, have a public constructor
 * with no arguments, and keep no state between calls, which may come from several threads at once.
 */
public interface Scheme {
    /** Returns the name by which {@code --scheme} selects it. */
    String name();

    /** Returns the options that it takes. The planner refuses any other before it calls {@link #solve}. */
    default List<SchemeOption> options() {
        return List.of();
    }

    /**
     * Refuses a network that is too large, before its demands are made up or scaled. By default it refuses none.
     *
     * @param network the network to be planned
     * @param destinations the number of nodes that receive traffic
     * @throws dev.switchback.control.plan.InputException if {@link #solve} would refuse any problem of that size
     */
    default void checkSize(Network network, int destinations) {}

    /**
     * Routes a problem. With no time limit, the same problem must always give the same solution.
     *
     * @param problem what to route; its budget says when to stop searching, and takes reports of progress
     * @throws dev.switchback.control.plan.InputException if the problem cannot be solved or is too large; the message
     *     should say what the user can change
     */
    Solution solve(Problem problem);

    /**
     * Returns a way to compute new tables while the network runs, for failures that a plan has no case for. By default
     * there is none.
     *
     * @param plan a plan that this scheme made
     */
    default Optional<Replanner> replanner(Plan plan) {
        return Optional.empty();
    }

    /**
     * Whether the scheme has ways of its own to stay within the {@linkplain Problem#devices devices}. It is then solved for
     * any hardware first, and again for the devices only if that plan does not fit them. Either way, the planner then
     * changes the tables that still do not fit.
     */
    default boolean plansForDevices() {
        return false;
    }
}
