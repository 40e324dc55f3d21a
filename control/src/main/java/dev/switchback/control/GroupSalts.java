package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.internal.plan.PersistentList;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.EditedTables;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.agrona.collections.IntHashSet;

/**
 * Gives each group of a router its own hash salt. A group is salted by the first entry that uses it and not by its
 * position or its legs, so that a new plan moves no more flows than it must. An unchanged group keeps its salt.
 * One that is only nested is salted by its depth and its first port, and one with kept flows has the salt that they give.
 *
 * <p>Routers outside a plan all have the same seed by default, and often the same labels and prefixes. There the salt
 * also takes in one neighbour's address, or a second split in series would send everything one way.
 */
final class GroupSalts {
    private static final int CLASSES = 8;

    private GroupSalts() {}

    /** The salts of whole tables. A group whose id is among the old ones keeps its salt. */
    static int[] assign(RouterTables tables, int[] groupIds, List<Integer> oldIds, List<Integer> oldSalts) {
        Map<Integer, Integer> saltById = new HashMap<>();
        for (int old = 0; old < oldIds.size(); old++) {
            saltById.put(oldIds.get(old), oldSalts.get(old));
        }
        int[] salts = new int[groupIds.length];
        BitSet settled = new BitSet();
        IntHashSet taken = new IntHashSet();
        for (int group = 0; group < salts.length; group++) {
            Group.KeptFlows kept = tables.groups().get(group).kept();
            Integer salt = kept != null ? Integer.valueOf(kept.salt()) : saltById.get(groupIds[group]);
            if (salt != null) {
                salts[group] = salt;
                settled.set(group);
                taken.add(salts[group]);
            }
        }
        Map<Integer, Integer> byUse = byFirstUse(tables, tables.ilm(), tables.fec(), tables.nextHops());
        IntHashSet nested = new IntHashSet();
        Stream.concat(tables.groups().stream().flatMap(Legs::of), Legs.actions(tables))
                .filter(Leg.class::isInstance)
                .forEach(leg -> nested.add(Legs.groupOf(leg)));
        for (int group = settled.nextClearBit(0); group < salts.length; group = settled.nextClearBit(group + 1)) {
            Integer use = byUse.get(group);
            int start = use != null ? use : nested.contains(group) ? byFirstPort(tables, group) : 0;
            salts[group] = firstFree(tables, group, start, salt -> !taken.add(salt));
        }
        return salts;
    }

    /** The salts after an edit, in which a group that is replaced keeps the salt of its position. */
    static PersistentList<Integer> afterEdit(EditedTables edited, PersistentList<Integer> old, IntPredicate taken) {
        if (edited.affectedGroups().isEmpty()) {
            return old;
        }
        RouterTables tables = edited.tables();
        Map<Integer, Integer> byUse = byFirstUse(
                tables,
                edited.affectedLabels(),
                edited.affectedRoutes(),
                edited.affectedHops().stream().map(tables.nextHops()::get).toList());
        IntHashSet given = new IntHashSet();
        PersistentList<Integer> salts = old;
        for (int group : edited.affectedGroups()) {
            Group.KeptFlows kept = tables.groups().get(group).kept();
            if (kept != null) {
                salts = salts.with(group, kept.salt());
            } else if (group >= old.size()) {
                int start = byUse.containsKey(group) ? byUse.get(group) : byFirstPort(tables, group);
                salts = salts.with(
                        group, firstFree(tables, group, start, salt -> taken.test(salt) || !given.add(salt)));
            }
        }
        return salts;
    }

    private static int firstFree(RouterTables tables, int position, int start, IntPredicate taken) {
        Group group = tables.groups().get(position);
        int salt = start
                + leastOutsideNeighbour(tables, group).hashCode()
                + (Legs.nests(group) ? tables.address().hashCode() : 0);
        while (taken.test(salt)) {
            salt += 0x9E3779B9 * (position + 1) | 1;
        }
        return salt;
    }

    private static Map<Integer, Integer> byFirstUse(
            RouterTables tables, Collection<IlmEntry> ilm, Collection<FecEntry> fec, List<NextHop> hops) {
        Map<Integer, Integer> salts = new HashMap<>();
        for (IlmEntry entry : ilm) {
            if (entry.action() instanceof Action.UseGroup use) {
                salts.putIfAbsent(use.group(), entry.label());
            }
        }
        for (FecEntry entry : fec) {
            if (entry.action() instanceof Action.UseGroup use) {
                salts.putIfAbsent(use.group(), 31 * entry.prefix().hashCode() + entry.trafficClass());
            }
        }
        for (NextHop hop : hops) {
            for (NextHop.Bypass bypass : hop.bypasses()) {
                salts.putIfAbsent(bypass.group(), 31 * portName(tables, hop).hashCode() + bypass.trafficClass());
            }
        }
        return salts;
    }

    /** Counts on from the eight classes, by which the bypasses of the same port are salted. */
    private static int byFirstPort(RouterTables tables, int group) {
        String port = Legs.of(tables, new Action.UseGroup(group))
                .filter(leg -> leg.nextHop() >= 0)
                .map(leg -> portName(tables, tables.nextHops().get(leg.nextHop())))
                .findFirst()
                .orElse("");
        return 31 * port.hashCode() + CLASSES + new Nesting(tables).depth(group);
    }

    private static String portName(RouterTables tables, NextHop hop) {
        return tables.ports().get(hop.port()).name();
    }

    /** The first in text order of the addresses that a group sends to over no link of a plan, or "" if it has none. */
    private static String leastOutsideNeighbour(RouterTables tables, Group group) {
        return group.members().stream()
                .map(member -> member.leg().nextHop())
                .filter(hop -> hop >= 0)
                .map(tables.nextHops()::get)
                .filter(hop -> tables.ports().get(hop.port()).link() == RouterTables.NONE)
                .flatMap(hop -> Stream.ofNullable(hop.address()))
                .min(Comparator.naturalOrder())
                .orElse("");
    }
}
