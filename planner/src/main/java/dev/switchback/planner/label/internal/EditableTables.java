package dev.switchback.planner.label.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One router's tables while they are being fitted. Not thread-safe. */
final class EditableTables {
    static final Comparator<Group.Member> BEST_FIRST =
            Comparator.comparingInt(Group.Member::tier).thenComparing(Group.Member::weight, Comparator.reverseOrder());

    final RouterTables original;
    final Device.Limits limits;
    final List<Signal> signals;
    final List<NextHop> nextHops;
    final List<Group> groups;
    final NavigableMap<Integer, Action> ilm = new TreeMap<>();
    final List<FecEntry> fec;

    EditableTables(RouterTables original, Device.Limits limits) {
        this.original = original;
        this.limits = limits;
        signals = new ArrayList<>(original.signals());
        nextHops = new ArrayList<>(original.nextHops());
        groups = new ArrayList<>(original.groups());
        original.ilm().forEach(entry -> ilm.put(entry.label(), entry.action()));
        fec = new ArrayList<>(original.fec());
    }

    RouterTables build() {
        return new RouterTables(
                original.address(),
                original.ports(),
                signals,
                nextHops,
                groups,
                ilm.entrySet().stream()
                        .map(entry -> new IlmEntry(entry.getKey(), entry.getValue()))
                        .toList(),
                fec,
                original.noticeHops());
    }

    /** The leg that most of an action's traffic takes while nothing is down. */
    Optional<Leg> firstLeg(Action action) {
        return action instanceof Leg leg
                ? Optional.of(leg)
                : groups.get(Legs.groupOf(action)).members().stream()
                        .min(BEST_FIRST)
                        .map(Group.Member::leg);
    }

    void changeActions(UnaryOperator<Action> change) {
        ilm.replaceAll((label, action) -> change.apply(action));
        fec.replaceAll(route -> new FecEntry(route.trafficClass(), route.prefix(), change.apply(route.action())));
    }

    /** Changes the legs of entries and of groups. */
    void changeLegs(UnaryOperator<Leg> change) {
        changeActions(action -> action instanceof Leg leg ? change.apply(leg) : action);
        groups.replaceAll(group -> Legs.map(group, change));
    }

    /** Leaves out the bypasses that a test picks from a next hop's position and the bypass, and returns their number. */
    int removeBypasses(BiPredicate<Integer, NextHop.Bypass> unwanted) {
        int removed = 0;
        for (int position = 0; position < nextHops.size(); position++) {
            int own = position;
            NextHop hop = nextHops.get(position);
            List<NextHop.Bypass> kept = hop.bypasses().stream()
                    .filter(bypass -> !unwanted.test(own, bypass))
                    .toList();
            removed += hop.bypasses().size() - kept.size();
            nextHops.set(position, with(hop, hop.signal(), kept));
        }
        return removed;
    }

    /** Keeps only some of a group's members, and returns how many went. A case that has none of them left goes too. */
    int keepMembers(int position, IntPredicate wanted) {
        Group group = groups.get(position);
        List<Integer> kept = IntStream.range(0, group.members().size())
                .filter(wanted)
                .boxed()
                .toList();
        if (kept.size() < group.members().size()) {
            List<Group.Case> cases = group.cases().stream()
                    .map(failure -> new Group.Case(
                            failure.down(),
                            failure.shares().stream()
                                    .filter(share -> kept.contains(share.member()))
                                    .map(share -> new Group.Share(kept.indexOf(share.member()), share.weight()))
                                    .toList()))
                    .filter(failure -> !failure.shares().isEmpty())
                    .toList();
            groups.set(
                    position,
                    with(group, kept.stream().map(group.members()::get).toList(), cases, group.buckets()));
        }
        return group.members().size() - kept.size();
    }

    /** Removes the groups that nothing leads to. */
    void removeUnusedGroups() {
        RouterTables tables = build();
        int[] used = IntStream.concat(
                        Legs.actions(tables).mapToInt(Legs::groupOf).filter(group -> group != RouterTables.NONE),
                        nextHops.stream()
                                .flatMap(hop -> hop.bypasses().stream())
                                .mapToInt(NextHop.Bypass::group))
                .distinct()
                .flatMap(group -> Nesting.withDescendants(tables, group))
                .distinct()
                .sorted()
                .toArray();
        IntUnaryOperator moved = group -> Arrays.binarySearch(used, group);
        groups.clear();
        Arrays.stream(used).forEach(group -> groups.add(tables.groups().get(group)));
        changeActions(action ->
                action instanceof Action.UseGroup use ? new Action.UseGroup(moved.applyAsInt(use.group())) : action);
        changeLegs(leg -> leg.nextHop() == Leg.VIA_GROUP ? leg.viaGroup(moved.applyAsInt(leg.nextGroup())) : leg);
        nextHops.replaceAll(hop -> with(
                hop,
                hop.signal(),
                hop.bypasses().stream()
                        .map(bypass -> new NextHop.Bypass(bypass.trafficClass(), moved.applyAsInt(bypass.group())))
                        .toList()));
    }

    /** Removes signals that no next hop follows, with the cases that name them. Legs stop depending on them. */
    void removeSignals(BitSet gone) {
        IntUnaryOperator moved = signal -> signal == RouterTables.NONE
                ? signal
                : signal - gone.get(0, signal).cardinality();
        UnaryOperator<List<Integer>> rest = positions -> positions.stream()
                .filter(signal -> !gone.get(signal))
                .map(moved::applyAsInt)
                .toList();
        changeLegs(leg -> new Leg(
                leg.pop(),
                leg.push(),
                leg.nextHop(),
                rest.apply(leg.signals()),
                leg.rateLimitBps(),
                leg.entropy(),
                leg.nextGroup()));
        groups.replaceAll(group -> with(
                group,
                group.members(),
                group.cases().stream()
                        .filter(failure -> failure.down().stream().noneMatch(gone::get))
                        .map(failure -> new Group.Case(rest.apply(failure.down()), failure.shares()))
                        .toList(),
                group.buckets()));
        nextHops.replaceAll(hop -> with(hop, moved.applyAsInt(hop.signal()), hop.bypasses()));
        gone.stream().boxed().sorted(Comparator.reverseOrder()).forEach(signal -> signals.remove((int) signal));
    }

    static Group with(Group group, List<Group.Member> members, List<Group.Case> cases, int buckets) {
        return new Group(
                members,
                cases,
                group.exact(),
                buckets,
                group.policy(),
                Math.min(group.minLiveLegs(), members.size()),
                null);
    }

    private static NextHop with(NextHop hop, int signal, List<NextHop.Bypass> bypasses) {
        return new NextHop(hop.port(), hop.address(), hop.mac(), hop.vlans(), signal, bypasses, hop.vlanTypes());
    }
}
