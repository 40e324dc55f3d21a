package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each changed group the salt and the buckets of the group that it replaces, so that as few flows move as can. In
 * an edit, a group replaces the one at its position. In whole tables, it replaces the one that the same label, route,
 * bypass or outer leg led to.
 */
final class FlowKeeper {
    private final TableIds old;
    private final RouterTables next;
    private final Device device;

    /** A next hop as two versions of the tables both know it. */
    private record Exit(
            String port, @Nullable String address, @Nullable String mac, List<Integer> vlans) {}

    private FlowKeeper(TableIds old, RouterTables next, Device device) {
        this.old = old;
        this.next = next;
        this.device = device;
    }

    /** The edit must fit the old tables, and {@code edited} is its result. */
    static TableEdit keep(TableIds old, TableEdit edit, RouterTables edited, Device device) {
        FlowKeeper keeper = new FlowKeeper(old, edited, device);
        TableEdit.Builder kept = edit.toBuilder();
        for (int group : edit.groups().headMap(old.tables.groups().size()).keySet()) {
            kept.setGroup(group, keeper.successor(group, group));
        }
        return kept.build();
    }

    /** The tables must be valid. */
    static RouterTables keep(TableIds old, RouterTables tables, Device device) {
        FlowKeeper keeper = new FlowKeeper(old, tables, device);
        List<Group> groups = new ArrayList<>(tables.groups());
        Map<Integer, Integer> predecessors = keeper.predecessors();
        predecessors.forEach((group, before) -> groups.set(group, keeper.successor(group, before)));
        // A group that is itself unchanged is salted anew if something that it leads to has changed.
        List<Integer> salts = new TableIds(old, withGroups(tables, groups)).salts;
        predecessors.forEach((group, before) -> {
            if (groups.get(group).kept() == null && !salts.get(group).equals(old.salts.get(before))) {
                groups.set(group, groups.get(group).withKept(new Group.KeptFlows(old.salts.get(before), List.of())));
            }
        });
        return withGroups(tables, groups);
    }

    private static RouterTables withGroups(RouterTables tables, List<Group> groups) {
        return new RouterTables(
                tables.address(),
                tables.ports(),
                tables.signals(),
                tables.nextHops(),
                groups,
                tables.ilm(),
                tables.fec(),
                tables.noticeHops());
    }

    /** A predecessor nests as deep as its successor, so that no two levels of a chain come to share a salt. */
    private Map<Integer, Integer> predecessors() {
        Map<Object, Integer> usedBefore = new HashMap<>();
        forEachUse(old.tables, usedBefore::put);
        Nesting before = new Nesting(old.tables);
        Nesting after = new Nesting(next);
        Map<Integer, Integer> found = new HashMap<>();
        BiConsumer<Integer, Integer> pair = (group, was) -> {
            if (group != RouterTables.NONE && was != RouterTables.NONE && after.depth(group) == before.depth(was)) {
                found.putIfAbsent(group, was);
            }
        };
        forEachUse(next, (use, group) -> pair.accept(group, usedBefore.getOrDefault(use, RouterTables.NONE)));
        int[] order = after.innermostFirst(IntStream.range(0, next.groups().size()));
        for (int i = order.length - 1; i >= 0 && after.depth(order[i]) > 1; i--) {
            Integer was = found.get(order[i]);
            if (was != null) {
                List<Leg> legs = Legs.of(next.groups().get(order[i])).toList();
                List<Leg> oldLegs = Legs.of(old.tables.groups().get(was)).toList();
                int[] legBefore = matchLegs(oldLegs, legs);
                for (int leg = 0; leg < legBefore.length; leg++) {
                    if (legBefore[leg] != RouterTables.NONE) {
                        pair.accept(Legs.groupOf(legs.get(leg)), Legs.groupOf(oldLegs.get(legBefore[leg])));
                    }
                }
            }
        }
        return found;
    }

    private static void forEachUse(RouterTables tables, BiConsumer<Object, Integer> use) {
        tables.ilm().forEach(entry -> use.accept(entry.label(), Legs.groupOf(entry.action())));
        tables.fec()
                .forEach(entry -> use.accept(
                        new TableEdit.Destination(entry.trafficClass(), entry.prefix()), Legs.groupOf(entry.action())));
        for (NextHop hop : tables.nextHops()) {
            hop.bypasses()
                    .forEach(bypass -> use.accept(List.of(exit(tables, hop), bypass.trafficClass()), bypass.group()));
        }
    }

    private Group successor(int position, int positionBefore) {
        Group group = next.groups().get(position);
        Group before = old.tables.groups().get(positionBefore);
        if (group.members().isEmpty() || before.members().isEmpty()) {
            return group;
        }
        List<Leg> legs = Legs.of(group).toList();
        List<Leg> oldLegs = Legs.of(before).toList();
        int[] legBefore = matchLegs(oldLegs, legs);
        if (group.withKept(before.kept()).equals(before)
                && IntStream.range(0, legs.size())
                        .allMatch(leg -> exits(next, legs.get(leg)).equals(exits(old.tables, oldLegs.get(leg))))) {
            // An unchanged group stays as it is, and gives a plan or a store no need of version 2.
            return before;
        }
        int[] firstLegs = Splits.of(group.withKept(null), device)
                .keepingBucketsOf(Splits.of(before, device), legBefore)
                .firstLegs();
        return group.withKept(new Group.KeptFlows(
                old.salts.get(positionBefore), Arrays.stream(firstLegs).boxed().toList()));
    }

    /**
     * For each leg, the old one that it continues, or {@link RouterTables#NONE}: best one with the same labels and next
     * hops, then one with the same next hops, and last a nested one with a next hop in common.
     */
    private int[] matchLegs(List<Leg> oldLegs, List<Leg> legs) {
        List<Set<Exit>> oldExits =
                oldLegs.stream().map(leg -> exits(old.tables, leg)).toList();
        List<Set<Exit>> exits = legs.stream().map(leg -> exits(next, leg)).toList();
        List<BiFunction<Leg, Set<Exit>, Collection<?>>> likenesses = List.of(
                (leg, to) -> List.of(List.of(leg.pop(), leg.push(), to)), (leg, to) -> List.of(to), (leg, to) -> to);
        int[] legBefore = new int[legs.size()];
        Arrays.fill(legBefore, RouterTables.NONE);
        BitSet taken = new BitSet();
        for (BiFunction<Leg, Set<Exit>, Collection<?>> likeness : likenesses) {
            Map<Object, Deque<Integer>> candidates = new HashMap<>();
            for (int was = taken.nextClearBit(0); was < oldLegs.size(); was = taken.nextClearBit(was + 1)) {
                for (Object key : likeness.apply(oldLegs.get(was), oldExits.get(was))) {
                    candidates
                            .computeIfAbsent(key, unused -> new ArrayDeque<>())
                            .add(was);
                }
            }
            for (int leg = 0; leg < legBefore.length; leg++) {
                if (legBefore[leg] == RouterTables.NONE) {
                    legBefore[leg] = claim(likeness.apply(legs.get(leg), exits.get(leg)), candidates, taken);
                }
            }
        }
        return legBefore;
    }

    private static int claim(Collection<?> keys, Map<Object, Deque<Integer>> candidates, BitSet taken) {
        for (Object key : keys) {
            Deque<Integer> alike = candidates.get(key);
            while (alike != null && !alike.isEmpty()) {
                int was = alike.remove();
                if (!taken.get(was)) {
                    taken.set(was);
                    return was;
                }
            }
        }
        return RouterTables.NONE;
    }

    private static Set<Exit> exits(RouterTables tables, Leg leg) {
        return Legs.of(tables, leg)
                .filter(each -> each.nextHop() >= 0)
                .map(each -> exit(tables, tables.nextHops().get(each.nextHop())))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Exit exit(RouterTables tables, NextHop hop) {
        String mac = hop.address() == null ? hop.mac() : null;
        return new Exit(tables.ports().get(hop.port()).name(), hop.address(), mac, hop.vlans());
    }
}
