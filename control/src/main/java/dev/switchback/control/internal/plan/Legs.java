package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Walks from a router's entries to their legs. */
public final class Legs {
    /** The most labels that any engine pushes at once. */
    public static final int MAX_PUSH = 32;

    /** Lower labels are reserved. */
    public static final int MIN_INCOMING_LABEL = 16;

    private Legs() {}

    /** The action of every ILM entry, and then of every FEC entry. */
    public static Stream<Action> actions(RouterTables tables) {
        return Stream.concat(
                tables.ilm().stream().map(IlmEntry::action),
                tables.fec().stream().map(FecEntry::action));
    }

    /** Every leg that an action may take, whatever its weight or tier, those of nested groups included. */
    public static Stream<Leg> of(RouterTables tables, Action action) {
        Stream<Leg> own = action instanceof Leg leg ? Stream.of(leg) : Stream.empty();
        int group = groupOf(action);
        return group == RouterTables.NONE
                ? own
                : Stream.concat(
                        own,
                        Nesting.withDescendants(tables, group)
                                .mapToObj(tables.groups()::get)
                                .flatMap(Legs::of));
    }

    /** The group that an action leads to directly, or {@link RouterTables#NONE}. */
    public static int groupOf(Action action) {
        if (action instanceof Leg leg) {
            return leg.nextHop() == Leg.VIA_GROUP ? leg.nextGroup() : RouterTables.NONE;
        }
        return ((Action.UseGroup) action).group();
    }

    /** The group with each of its own legs changed. */
    public static Group map(Group group, UnaryOperator<Leg> change) {
        return new Group(
                group.members().stream()
                        .map(member -> new Group.Member(change.apply(member.leg()), member.weight(), member.tier()))
                        .toList(),
                group.cases(),
                group.exact(),
                group.buckets(),
                group.policy(),
                group.minLiveLegs(),
                group.kept());
    }

    /** The groups that a group's own legs lead to. */
    public static IntStream children(Group group) {
        return of(group).filter(leg -> leg.nextHop() == Leg.VIA_GROUP).mapToInt(Leg::nextGroup);
    }

    /** Whether any of a group's legs leads to another group. */
    public static boolean nests(Group group) {
        for (Group.Member member : group.members()) {
            if (member.leg().nextHop() == Leg.VIA_GROUP) {
                return true;
            }
        }
        return false;
    }

    /** The group that bypasses a next hop for a class, or {@link RouterTables#NONE}. */
    public static int bypassOf(NextHop hop, int trafficClass) {
        int found = RouterTables.NONE;
        for (NextHop.Bypass bypass : hop.bypasses()) {
            if (bypass.trafficClass() == trafficClass) {
                return bypass.group();
            }
            found = bypass.trafficClass() == RouterTables.ANY_CLASS ? bypass.group() : found;
        }
        return found;
    }

    /** The next hop of a signal's BFD session, or {@link RouterTables#NONE} if it has no session. */
    public static int sessionHop(Signal signal) {
        if (signal.source() instanceof Signal.PathBfd bfd) {
            return bfd.nextHop();
        }
        return signal.source() instanceof Signal.LinkBfd bfd ? bfd.nextHop() : RouterTables.NONE;
    }

    /** Whether two next hops differ in nothing but their bypasses. */
    public static boolean sameNeighbour(NextHop one, NextHop other) {
        return one.equals(new NextHop(
                other.port(),
                other.address(),
                other.mac(),
                other.vlans(),
                other.signal(),
                one.bypasses(),
                other.vlanTypes()));
    }

    public static Stream<Leg> of(Group group) {
        return group.members().stream().map(Group.Member::leg);
    }

    /** How many labels a leg writes. An entropy label counts with its indicator. */
    public static int labelsPushed(Leg leg) {
        return leg.push().size() + (leg.entropy() ? 2 : 0);
    }
}
