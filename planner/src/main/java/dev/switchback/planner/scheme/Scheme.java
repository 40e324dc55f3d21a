package dev.switchback.planner.scheme;

import dev.switchback.control.plan.Plan;
import java.util.List;
import java.util.Optional;

/**
 * Chooses paths and weights. Implementations are found by {@link java.util.ServiceLoader}, have a public constructor
 * with no arguments, and keep no state between calls, which may come from several threads at once.
 */
public interface Scheme {
    /** Its name on the command line. */
    String name();

    /** The options that it takes. Any other is refused before {@link #solve} is called. */
    default List<SchemeOption> options() {
        return List.of();
    }

    /**
     * Routes a problem. With no time limit, the same problem must give the same solution.
     *
     * @throws dev.switchback.control.plan.InputException if the problem cannot be solved or is too large, with a way out
     */
    Solution solve(Problem problem);

    /** How to mend one of its plans while the network runs, for failures that no case covers; by default, not at all. */
    default Optional<Replanner> replanner(Plan plan) {
        return Optional.empty();
    }
}
