package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What one router does in place of one path, by the links that it knows to be down.
 *
 * <p>The router takes the largest case whose links are all down, and of those the first. A path that is shortest
 * without some links and survives the loss of more is still shortest, so a scenario needs a case of its own only where
 * the case in force is broken. Offer scenarios in order of size, and a later case never overrides an earlier answer.
 */
final class RepairTable {
    private final ArcPath primary;
    private final List<Case> cases = new ArrayList<>(2);

    private record Case(int[] links, Concatenation repair) {
        boolean appliesIn(BitSet dead) {
            for (int link : links) {
                if (!dead.get(link)) {
                    return false;
                }
            }
            return true;
        }
    }

    RepairTable(ArcPath primary) {
        this.primary = primary;
    }

    ArcPath primary() {
        return primary;
    }

    /** The cases of all these tables. */
    static long caseCount(Collection<RepairTable> tables) {
        return tables.stream().mapToLong(table -> table.cases.size()).sum();
    }

    int target() {
        return primary.target();
    }

    /** The repair of the case in force while these links are down, if there is one and it survives. */
    Optional<Concatenation> repairIn(BitSet dead) {
        Case largest = null;
        for (Case candidate : cases) {
            if ((largest == null || candidate.links().length > largest.links().length) && candidate.appliesIn(dead)) {
                largest = candidate;
            }
        }
        return Optional.ofNullable(largest).map(Case::repair).filter(repair -> !repair.crosses(dead));
    }

    void add(int[] links, Concatenation repair) {
        cases.add(new Case(links, repair));
    }

    /** A choice that goes by notices, of the given route and a case for each repair. */
    Choice cases(Route first, Function<Concatenation, Route> router) {
        Choice choice = Choice.of(first);
        for (Case failure : cases) {
            choice.whenLinksDown(
                    Arrays.stream(failure.links()).boxed().toList(), Map.of(router.apply(failure.repair()), 1.0));
        }
        return choice;
    }
}
