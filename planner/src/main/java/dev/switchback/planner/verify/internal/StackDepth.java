package dev.switchback.planner.verify.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The deepest label stack that any packet has in a plan's scenarios, before the notices arrive or after. */
public final class StackDepth {
    private StackDepth() {}

    public static int of(Plan plan, Consumer<String> progress) {
        if (plan.routers().stream().allMatch(StackDepth::keepsOneLabel)) {
            return plan.routers().stream().anyMatch(tables -> !tables.ilm().isEmpty()) ? 1 : 0;
        }
        boolean usesNotices = plan.routers().stream().anyMatch(tables -> tables.noticeHops() > 0);
        return (usesNotices ? Stream.of(Phase.values()) : Stream.of(Phase.SETTLED))
                .mapToInt(phase -> Verifier.of(plan)
                        .phase(phase)
                        .progress(line -> progress.accept("finding the deepest stack by " + line))
                        .maxStackDepth())
                .max()
                .orElse(0);
    }

    /** Whether a router can only impose one label and swap it, which spares a walk of a large plan. */
    private static boolean keepsOneLabel(RouterTables tables) {
        return tables.nextHops().stream().allMatch(hop -> hop.bypasses().isEmpty())
                && growsBy(tables, tables.fec().stream().map(FecEntry::action)) <= 1
                && growsBy(tables, tables.ilm().stream().map(IlmEntry::action)) <= 0;
    }

    private static int growsBy(RouterTables tables, Stream<Action> actions) {
        return actions.distinct()
                .flatMap(action -> Legs.of(tables, action))
                .mapToInt(leg -> Legs.labelsPushed(leg) - (leg.pop() ? 1 : 0))
                .max()
                .orElse(0);
    }
}
