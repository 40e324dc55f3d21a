package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import java.util.stream.Stream;

/** Walks from a router's entries to their legs. */
public final class Legs {
    private Legs() {}

    /** The action of every ILM entry, and then of every FEC entry. */
    public static Stream<Action> actions(RouterTables tables) {
        return Stream.concat(
                tables.ilm().stream().map(IlmEntry::action),
                tables.fec().stream().map(FecEntry::action));
    }

    /** Every leg that an action may take, whatever its weight or tier. */
    public static Stream<Leg> of(RouterTables tables, Action action) {
        return action instanceof Action.UseGroup use ? of(tables.groups().get(use.group())) : Stream.of((Leg) action);
    }

    public static Stream<Leg> of(Group group) {
        return group.members().stream().map(Group.Member::leg);
    }

    /** How many labels a leg writes. An entropy label counts with its indicator. */
    public static int labelsPushed(Leg leg) {
        return leg.push().size() + (leg.entropy() ? 2 : 0);
    }
}
