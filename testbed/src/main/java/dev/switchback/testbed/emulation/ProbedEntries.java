package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * If a device rewrites entries that no probe uses after those that probes do, the probes would understate the outage. Such
 * a plan, as one with entries that were added by hand, has all its entries change with the last.
 */
final class ProbedEntries {
    private ProbedEntries() {}

    /** Whether the plan has service prefixes, which are ordered for probing, or has no entry that serves no demand. */
    static boolean includeTheLast(Plan plan) {
        if (!plan.services().isEmpty()) {
            return true;
        }
        Set<List<Object>> demanded = plan.demands().stream()
                .map(demand -> List.<Object>of(demand.source(), Addressing.prefix(demand.target())))
                .collect(Collectors.toSet());
        BitSet pushed = new BitSet();
        for (RouterTables tables : plan.routers()) {
            Stream.concat(Legs.actions(tables), tables.groups().stream().flatMap(Legs::of))
                    .flatMap(action -> action instanceof Leg leg ? leg.push().stream() : Stream.empty())
                    .forEach(pushed::set);
        }
        return IntStream.range(0, plan.routers().size()).allMatch(node -> {
            RouterTables tables = plan.routers().get(node);
            return tables.ilm().stream().allMatch(entry -> pushed.get(entry.label()) || endsHere(entry))
                    && tables.fec().stream()
                            .allMatch(route -> route.prefix().equals(Addressing.prefix(node))
                                    || demanded.contains(List.<Object>of(node, route.prefix())));
        });
    }

    private static boolean endsHere(IlmEntry entry) {
        return entry.action() instanceof Leg leg && leg.nextHop() == Leg.LOOK_UP_AGAIN;
    }
}
