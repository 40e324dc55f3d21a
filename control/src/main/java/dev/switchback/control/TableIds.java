package dev.switchback.control;

import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.internal.plan.PersistentList;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.EditedTables;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Tables with a lasting id for each signal, next hop and group. Positions shift from one plan to the next, but what is
 * unchanged keeps its id, so entries can be compared once they are <em>restated</em> in ids. A group that leads to
 * something with a new id gets a new id too. Immutable.
 */
final class TableIds {
    static final TableIds EMPTY = new TableIds();

    final RouterTables tables;

    /** The engine's numbers for the signals. */
    final int[] signalIds;

    final PersistentList<Integer> hopIds;
    final PersistentList<Integer> groupIds;
    final PersistentList<Integer> salts;

    /** Ids only rise, so those from here up in the next tables are new. */
    final int nextHopId;

    final int nextGroupId;

    private TableIds() {
        tables = new RouterTables("0.0.0.0", List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), 0);
        signalIds = new int[0];
        hopIds = PersistentList.from(List.of());
        groupIds = hopIds;
        salts = hopIds;
        nextHopId = 0;
        nextGroupId = 0;
    }

    /** Compares valid tables whole with the old. */
    TableIds(TableIds old, RouterTables tables) {
        this.tables = tables;
        BitSet taken = new BitSet();
        Arrays.stream(old.signalIds).forEach(taken::set);
        int[] next = {-1, old.nextHopId, old.nextGroupId};
        IdMatcher<String> signals = new IdMatcher<>(() -> next[0] = taken.nextClearBit(next[0] + 1));
        for (int signal = 0; signal < old.signalIds.length; signal++) {
            signals.offer(old.tables.signals().get(signal).name(), old.signalIds[signal]);
        }
        signalIds = tables.signals().stream()
                .mapToInt(signal -> signals.take(signal.name()))
                .toArray();

        IdMatcher<List<Object>> hops = new IdMatcher<>(() -> next[1]++);
        for (int hop = 0; hop < old.hopIds.size(); hop++) {
            hops.offer(old.hopIdentity(hop), old.hopIds.get(hop));
        }
        hopIds = boxed(IntStream.range(0, tables.nextHops().size()).map(hop -> hops.take(hopIdentity(hop))));
        nextHopId = next[1];

        IdMatcher<Group> groups = new IdMatcher<>(() -> next[2]++);
        for (int group = 0; group < old.groupIds.size(); group++) {
            groups.offer(old.group(group), old.groupIds.get(group));
        }
        int[] ids = new int[tables.groups().size()];
        for (int group : new Nesting(tables).innermostFirst(IntStream.range(0, ids.length))) {
            ids[group] = groups.take(restate(tables.groups().get(group), nested -> ids[nested]));
        }
        groupIds = boxed(Arrays.stream(ids));
        nextGroupId = next[2];
        salts = boxed(Arrays.stream(GroupSalts.assign(tables, ids, old.groupIds, old.salts)));
    }

    /** Gives new ids to what an edit of the old tables affects. A group keeps the salt of its position. */
    TableIds(TableIds old, EditedTables edited, IntPredicate saltTaken) {
        tables = edited.tables();
        signalIds = old.signalIds;
        hopIds = renumbered(old.hopIds, edited.replacedHops(), old.nextHopId);
        nextHopId = old.nextHopId + edited.replacedHops().size();
        groupIds = renumbered(old.groupIds, edited.affectedGroups(), old.nextGroupId);
        nextGroupId = old.nextGroupId + edited.affectedGroups().size();
        salts = GroupSalts.afterEdit(edited, old.salts, saltTaken);
    }

    Action restate(Action action) {
        return action instanceof Action.UseGroup use
                ? new Action.UseGroup(groupIds.get(use.group()))
                : restate((Leg) action, groupIds::get);
    }

    /** The group at a position, restated. */
    Group group(int position) {
        return restate(tables.groups().get(position), groupIds::get);
    }

    /** The next hop at a position, restated and without its bypasses, which are table entries of their own. */
    NextHop hop(int position) {
        NextHop hop = tables.nextHops().get(position);
        int signal = hop.signal() == RouterTables.NONE ? RouterTables.NONE : signalIds[hop.signal()];
        return new NextHop(hop.port(), hop.address(), hop.mac(), hop.vlans(), signal, List.of(), hop.vlanTypes());
    }

    /** The engine builds a port's address and MTU into its next hops, so those are part of their identity. */
    private List<Object> hopIdentity(int position) {
        NextHop hop = hop(position);
        Port port = tables.ports().get(hop.port());
        return List.of(hop, port.mac(), port.mtu());
    }

    private Leg restate(Leg leg, IntUnaryOperator groupId) {
        int hop = leg.nextHop() < 0 ? leg.nextHop() : hopIds.get(leg.nextHop());
        int group = leg.nextHop() == Leg.VIA_GROUP ? groupId.applyAsInt(leg.nextGroup()) : 0;
        List<Integer> signals = restate(leg.signals());
        return hop == leg.nextHop() && group == leg.nextGroup() && signals.equals(leg.signals())
                ? leg
                : new Leg(leg.pop(), leg.push(), hop, signals, leg.rateLimitBps(), leg.entropy(), group);
    }

    private Group restate(Group group, IntUnaryOperator groupId) {
        return new Group(
                group.members().stream()
                        .map(member -> new Group.Member(restate(member.leg(), groupId), member.weight(), member.tier()))
                        .toList(),
                group.cases().stream()
                        .map(failure -> new Group.Case(restate(failure.down()), failure.shares()))
                        .toList(),
                group.exact(),
                group.buckets(),
                group.policy(),
                group.minLiveLegs(),
                group.kept());
    }

    private List<Integer> restate(List<Integer> signals) {
        return signals.isEmpty()
                ? signals
                : signals.stream().map(signal -> signalIds[signal]).toList();
    }

    private static PersistentList<Integer> renumbered(
            PersistentList<Integer> old, SortedSet<Integer> positions, int firstId) {
        PersistentList<Integer> ids = old;
        int id = firstId;
        for (int position : positions) {
            ids = ids.with(position, id++);
        }
        return ids;
    }

    private static PersistentList<Integer> boxed(IntStream values) {
        return PersistentList.from(values.boxed().toList());
    }

    /** Gives each key the id of an equal old one, in order where several are equal, or else a fresh one. */
    private static final class IdMatcher<K> {
        private final Map<K, Deque<Integer>> unclaimed = new HashMap<>();
        private final IntSupplier fresh;

        IdMatcher(IntSupplier fresh) {
            this.fresh = fresh;
        }

        void offer(K key, int id) {
            unclaimed.computeIfAbsent(key, unused -> new ArrayDeque<>(1)).add(id);
        }

        int take(K key) {
            Deque<Integer> equal = unclaimed.isEmpty() ? null : unclaimed.get(key);
            return equal == null || equal.isEmpty() ? fresh.getAsInt() : equal.removeFirst();
        }
    }
}
