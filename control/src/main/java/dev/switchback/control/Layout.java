package dev.switchback.control;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * Tables with a lasting id for each signal, next hop and group. Positions shift from one plan to the next, but what is
 * unchanged keeps its id, so entries can be compared once they are <em>restated</em> in ids. Immutable.
 */
final class Layout {
    static final Layout EMPTY = new Layout();

    final RouterTables tables;
    /** The engine's numbers for the signals. */
    final int[] signalIds;

    final int[] hopIds;
    final int[] groupIds;
    /** Restated. */
    final List<Group> groups;

    final int[] salts;
    /** Ids only rise, so those from here up in the next layout are new. */
    final int hopsEverMade;

    final int groupsEverMade;
    private final boolean idsArePositions;

    private Layout() {
        tables = new RouterTables("0.0.0.0", List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), 0);
        signalIds = new int[0];
        hopIds = new int[0];
        groupIds = new int[0];
        groups = List.of();
        salts = new int[0];
        hopsEverMade = 0;
        groupsEverMade = 0;
        idsArePositions = true;
    }

    Layout(Layout old, RouterTables tables) {
        this.tables = tables;
        BitSet taken = new BitSet();
        Arrays.stream(old.signalIds).forEach(taken::set);
        int[] next = {-1, old.hopsEverMade, old.groupsEverMade};
        signalIds =
                match(old.signalNames(), old.signalIds, signalNames(), () -> next[0] = taken.nextClearBit(next[0] + 1));
        hopIds = match(old.hops(), old.hopIds, hops(), () -> next[1]++);
        hopsEverMade = next[1];
        idsArePositions = isIdentity(signalIds) && isIdentity(hopIds);
        groups = idsArePositions
                ? tables.groups()
                : tables.groups().stream().map(this::restate).toList();
        groupIds = match(old.groups, old.groupIds, groups, () -> next[2]++);
        groupsEverMade = next[2];
        salts = Salts.assign(tables, groupIds, old.groupIds, old.salts);
    }

    Action restate(Action action) {
        return action instanceof Action.UseGroup use
                ? new Action.UseGroup(groupIds[use.group()])
                : restate((Leg) action);
    }

    /** A next hop without its bypasses, which are table entries of their own. */
    NextHop hop(int position) {
        NextHop hop = tables.nextHops().get(position);
        int signal = hop.signal() == RouterTables.NONE ? RouterTables.NONE : signalIds[hop.signal()];
        return new NextHop(hop.port(), hop.address(), hop.mac(), hop.vlans(), signal, List.of());
    }

    /** The engine builds a port's address and MTU into its next hops, so those are part of their identity. */
    private List<List<Object>> hops() {
        return IntStream.range(0, tables.nextHops().size())
                .mapToObj(this::hop)
                .map(hop -> List.<Object>of(
                        hop,
                        tables.ports().get(hop.port()).mac(),
                        tables.ports().get(hop.port()).mtu()))
                .toList();
    }

    private List<String> signalNames() {
        return tables.signals().stream().map(Signal::name).toList();
    }

    private Leg restate(Leg leg) {
        if (idsArePositions) {
            return leg;
        }
        int hop = leg.nextHop() == Leg.LOOK_UP_AGAIN ? Leg.LOOK_UP_AGAIN : hopIds[leg.nextHop()];
        return new Leg(leg.pop(), leg.push(), hop, restate(leg.signals()), leg.rateLimitBps(), leg.entropy());
    }

    private Group restate(Group group) {
        return new Group(
                group.members().stream()
                        .map(member -> new Group.Member(restate(member.leg()), member.weight(), member.tier()))
                        .toList(),
                group.cases().stream()
                        .map(failure -> new Group.Case(restate(failure.down()), failure.shares()))
                        .toList(),
                group.exact(),
                group.buckets(),
                group.policy());
    }

    private List<Integer> restate(List<Integer> signals) {
        return signals.stream().map(signal -> signalIds[signal]).toList();
    }

    /** Gives each key the id of an equal old one, in order where several are equal, or else a fresh one. */
    private static <K> int[] match(List<K> oldKeys, int[] oldIds, List<K> keys, IntSupplier fresh) {
        Map<K, Deque<Integer>> unclaimed = new HashMap<>();
        for (int i = 0; i < oldIds.length; i++) {
            unclaimed
                    .computeIfAbsent(oldKeys.get(i), key -> new ArrayDeque<>(1))
                    .add(oldIds[i]);
        }
        int[] ids = new int[keys.size()];
        for (int i = 0; i < ids.length; i++) {
            Deque<Integer> equal = unclaimed.isEmpty() ? null : unclaimed.get(keys.get(i));
            ids[i] = equal == null || equal.isEmpty() ? fresh.getAsInt() : equal.removeFirst();
        }
        return ids;
    }

    private static boolean isIdentity(int[] ids) {
        return IntStream.range(0, ids.length).allMatch(i -> ids[i] == i);
    }
}
