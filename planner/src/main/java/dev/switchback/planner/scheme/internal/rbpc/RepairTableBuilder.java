package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.Budget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;

/** Fills one router's repair tables, with one shortest-path search for each failure that needs a new case. */
final class RepairTableBuilder {
    private final BaseSet base;
    private final FailureSets failures;
    private final Budget budget;
    private final Set<Integer> withCases = new HashSet<>();

    /** Told of each table that a failure breaks while its target can still be reached. */
    interface Listener {
        /** The repair is empty if it would need too many labels. */
        void broken(FailureSets.Failure failure, RepairTable table, Optional<Concatenation> repair);
    }

    RepairTableBuilder(BaseSet base, FailureSets failures, Budget budget) {
        this.base = base;
        this.failures = failures;
        this.budget = budget;
    }

    /**
     * Gives the tables a case for each failure that needs one.
     *
     * @param watchedHops how many hops of a table's primary it answers for, from the router on
     */
    void fill(int router, Collection<RepairTable> tables, int watchedHops, int maxLabels, Listener listener) {
        budget.progress("restoring paths", router, base.network.nodes().size());
        Map<Integer, List<RepairTable>> byLink = new HashMap<>();
        BitSet watched = new BitSet();
        for (RepairTable table : tables) {
            table.primary().arcs().limit(watchedHops).map(Network::linkOf).forEach(link -> {
                watched.set(link);
                byLink.computeIfAbsent(link, unused -> new ArrayList<>()).add(table);
            });
        }
        for (FailureSets.Failure failure : failures.heardAt(router, watched)) {
            Set<RepairTable> broken = new LinkedHashSet<>();
            failure.dead().stream().forEach(link -> broken.addAll(byLink.getOrDefault(link, List.of())));
            restore(router, failure, broken, maxLabels, listener);
        }
    }

    /** Whether any table so far has needed a case for the scenario at this place. */
    boolean neededCase(int scenario) {
        return withCases.contains(scenario);
    }

    private void restore(
            int router, FailureSets.Failure failure, Set<RepairTable> broken, int maxLabels, Listener listener) {
        int[] links = failure.dead().stream().toArray();
        IntFunction<List<BaseLsp>> restorer = null;
        for (RepairTable table : broken) {
            if (!failure.parts().joins(router, table.target())) {
                continue;
            }
            Optional<Concatenation> repair = table.repairIn(failure.dead());
            if (repair.isEmpty()) {
                restorer = restorer != null ? restorer : base.restorer(router, failure.dead());
                List<BaseLsp> pieces = restorer.apply(table.target());
                if (pieces.size() <= maxLabels) {
                    repair = Optional.of(Concatenation.of(base.igp, pieces));
                    table.add(links, repair.get());
                    withCases.add(failure.scenario());
                }
            }
            listener.broken(failure, table, repair);
        }
    }
}
