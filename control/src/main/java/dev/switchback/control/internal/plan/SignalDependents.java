package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.control.plan.internal.References;
import dev.switchback.control.plan.internal.References.Table;
import dev.switchback.forwarding.group.internal.Liveness;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which groups and entries a signal bears on, all by their positions in one router's tables. An answer costs what
 * depends on the signal, not what the tables hold.
 */
public final class SignalDependents {
    private final RouterTables tables;
    private final References references;
    private final IntPredicate signalDown;

    /** The predicate says whether the signal at a position is down. */
    public SignalDependents(IndexedTables index, IntPredicate signalDown) {
        tables = index.tables();
        references = index.references();
        this.signalDown = signalDown;
    }

    /**
     * The groups that a device rewrites when a signal changes, in the order in which it does: the bypasses that the signal
     * brings into use, those whose own legs or cases depend on it, and the parent of each that dies or revives with it.
     */
    int[] groupsRewritten(int signal) {

        Set<Integer> direct = directGroups(signal);
        PlanLiveness with = new PlanLiveness(tables, other -> other != signal && signalDown.test(other));
        PlanLiveness without = new PlanLiveness(tables, other -> other == signal || signalDown.test(other));
        Set<Integer> rewritten = new TreeSet<>(direct);
        for (int group : references.withParents(direct)) {
            References.Users users = references.ofGroup(group);
            if (users.count(Table.GROUPS) > 0
                    && with.isGroupLive(group, Liveness.SOME_CLASS)
                            != without.isGroupLive(group, Liveness.SOME_CLASS)) {
                addAll(rewritten, users.in(Table.GROUPS));
            }
        }
        int[] innermostFirst =
                new Nesting(tables).innermostFirst(rewritten.stream().mapToInt(Integer::intValue));
        return IntStream.concat(
                        bypasses(signal).stream().mapToInt(Integer::intValue),
                        Arrays.stream(innermostFirst).filter(rewritten::contains))
                .distinct()
                .toArray();
    }

    /** The groups whose choice a signal may change, at any depth. */
    public Set<Integer> groups(int signal) {
        return references.withParents(directGroups(signal));
    }

    /** The ILM or FEC entries that reach a signal at any depth, ascending. A device with flat tables rewrites them all. */
    public int[] entries(int signal, Table table) {
        References.Users users = references.ofSignal(signal);
        BitSet positions = new BitSet();
        Stream.of(
                        Stream.of(users),
                        groups(signal).stream().map(references::ofGroup),
                        Arrays.stream(users.in(Table.NEXT_HOPS)).mapToObj(references::ofHop))
                .flatMap(part -> part)
                .forEach(each -> each.addTo(positions, table));
        return positions.stream().toArray();
    }

    /** The groups that depend on a signal at any depth, ascending, without those that serve only within others. */
    public List<Integer> outermostGroups(int signal) {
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
    public SortedSet<Integer> signals(int group) {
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
    public boolean isStranded(int group) {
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
