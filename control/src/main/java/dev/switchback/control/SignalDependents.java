package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.internal.plan.PlanLiveness;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.control.plan.internal.References;
import dev.switchback.control.plan.internal.References.Table;
import dev.switchback.forwarding.group.internal.Liveness;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * Which groups and entries a signal bears on, all by their positions in one router's tables. An answer costs what
 * depends on the signal, not what the tables hold.
 */
final class SignalDependents {
    private final RouterTables tables;
    private final References references;
    private final IntPredicate signalDown;

    SignalDependents(IndexedTables index, IntPredicate signalDown) {
        tables = index.tables();
        references = index.references();
        this.signalDown = signalDown;
    }

    /**
     * How many groups a device rewrites when a signal changes: those whose own legs or cases depend on it, the bypasses
     * that it brings into use, and the parent of each group that dies or revives with it.
     */
    int groupsRewritten(int signal) {
        Set<Integer> direct = directGroups(signal);
        PlanLiveness with = new PlanLiveness(tables, other -> other != signal && signalDown.test(other));
        PlanLiveness without = new PlanLiveness(tables, other -> other == signal || signalDown.test(other));
        Set<Integer> rewritten = new HashSet<>(direct);
        for (int group : references.withParents(direct)) {
            References.Users users = references.ofGroup(group);
            if (users.count(Table.GROUPS) > 0
                    && with.isGroupLive(group, Liveness.SOME_CLASS)
                            != without.isGroupLive(group, Liveness.SOME_CLASS)) {
                addAll(rewritten, users.in(Table.GROUPS));
            }
        }
        rewritten.addAll(bypasses(signal));
        return rewritten.size();
    }

    /** How many ILM and FEC entries a device with flat tables would rewrite: all that reach the signal at any depth. */
    int entries(int signal) {
        References.Users users = references.ofSignal(signal);
        Set<Integer> groups = references.withParents(directGroups(signal));
        int entries = 0;
        for (int group : groups) {
            entries += references.ofGroup(group).entries();
        }
        for (int hop : users.in(Table.NEXT_HOPS)) {
            entries += references.ofHop(hop).entries();
        }
        Stream<Action> guarded = Stream.concat(
                Arrays.stream(users.in(Table.ILM)).mapToObj(tables.ilm()::get).map(IlmEntry::action),
                Arrays.stream(users.in(Table.FEC)).mapToObj(tables.fec()::get).map(FecEntry::action));
        return entries
                + (int) guarded.filter(leg -> hopSignal((Leg) leg) != signal && !groups.contains(Legs.groupOf(leg)))
                        .count();
    }

    /** The groups that depend on a signal at any depth, ascending, without those that serve only within others. */
    List<Integer> outermostGroups(int signal) {
        SortedSet<Integer> groups = references.withParents(directGroups(signal));
        groups.addAll(bypasses(signal));
        return groups.stream()
                .filter(group -> {
                    References.Users users = references.ofGroup(group);
                    return users.count(Table.GROUPS) == 0 || users.entries() + users.count(Table.NEXT_HOPS) > 0;
                })
                .toList();
    }

    /** The signals of a group's legs and cases at any depth, and those of the next hops that it bypasses, ascending. */
    SortedSet<Integer> signals(int group) {
        SortedSet<Integer> signals = new TreeSet<>();
        Nesting.withDescendants(tables, group).mapToObj(tables.groups()::get).forEach(each -> {
            for (Group.Member member : each.members()) {
                signals.addAll(member.leg().signals());
                signals.add(hopSignal(member.leg()));
            }
            each.cases().forEach(failure -> signals.addAll(failure.down()));
        });
        for (int hop : references.ofGroup(group).in(Table.NEXT_HOPS)) {
            signals.add(tables.nextHops().get(hop).signal());
        }
        signals.remove(RouterTables.NONE);
        return signals;
    }

    /** Whether more than one fallen signal has left a group dead unless it takes a bypass. */
    boolean isStranded(int group) {
        return !new PlanLiveness(tables, signalDown).isGroupLive(group, Liveness.NO_BYPASS)
                && signals(group).stream().filter(signalDown::test).count() > 1;
    }

    private Set<Integer> directGroups(int signal) {
        Set<Integer> groups = new HashSet<>();
        addAll(groups, references.ofSignal(signal).in(Table.GROUPS));
        for (int hop : references.ofSignal(signal).in(Table.NEXT_HOPS)) {
            addAll(groups, references.ofHop(hop).in(Table.GROUPS));
        }
        return groups;
    }

    private List<Integer> bypasses(int signal) {
        return Arrays.stream(references.ofSignal(signal).in(Table.NEXT_HOPS))
                .mapToObj(tables.nextHops()::get)
                .flatMap(hop -> hop.bypasses().stream())
                .map(NextHop.Bypass::group)
                .toList();
    }

    private int hopSignal(Leg leg) {
        return leg.nextHop() < 0
                ? RouterTables.NONE
                : tables.nextHops().get(leg.nextHop()).signal();
    }

    private static void addAll(Set<Integer> set, int[] positions) {
        Arrays.stream(positions).forEach(set::add);
    }
}
