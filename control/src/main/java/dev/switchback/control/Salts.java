package dev.switchback.control;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.Stream;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.IntHashSet;

/**
 * Gives each group of a router its own hash salt. A group is salted by the first entry that uses it and not by its
 * position or its legs, so that a new plan moves no more flows than it must. An unchanged group keeps its salt.
 *
 * <p>Routers outside a plan all have the same seed by default, and often the same labels and prefixes. There the salt
 * also takes in one neighbour's address, or a second split in series would send everything one way.
 */
final class Salts {
    private Salts() {}

    static int[] assign(RouterTables tables, int[] groupIds, int[] oldIds, int[] oldSalts) {
        Int2IntHashMap oldPositions = new Int2IntHashMap(RouterTables.NONE);
        for (int old = 0; old < oldIds.length; old++) {
            oldPositions.put(oldIds[old], old);
        }
        int[] salts = byFirstUse(tables);
        IntHashSet taken = new IntHashSet();
        for (int group = 0; group < salts.length; group++) {
            if (oldPositions.containsKey(groupIds[group])) {
                salts[group] = oldSalts[oldPositions.get(groupIds[group])];
                taken.add(salts[group]);
            }
        }
        for (int group = 0; group < salts.length; group++) {
            while (!oldPositions.containsKey(groupIds[group]) && !taken.add(salts[group])) {
                salts[group] += 0x9E3779B9 * (group + 1) | 1;
            }
        }
        return salts;
    }

    private static int[] byFirstUse(RouterTables tables) {
        int[] salts = new int[tables.groups().size()];
        BitSet used = new BitSet();
        for (IlmEntry entry : tables.ilm()) {
            if (entry.action() instanceof Action.UseGroup use) {
                claim(salts, used, use.group(), entry.label());
            }
        }
        for (FecEntry entry : tables.fec()) {
            if (entry.action() instanceof Action.UseGroup use) {
                claim(salts, used, use.group(), 31 * entry.prefix().hashCode() + entry.trafficClass());
            }
        }
        for (NextHop hop : tables.nextHops()) {
            for (NextHop.Bypass bypass : hop.bypasses()) {
                claim(
                        salts,
                        used,
                        bypass.group(),
                        31 * tables.ports().get(hop.port()).name().hashCode() + bypass.trafficClass());
            }
        }
        Arrays.setAll(
                salts,
                group -> salts[group]
                        + leastOutsideNeighbour(tables, tables.groups().get(group))
                                .hashCode());
        return salts;
    }

    /** The first in text order of the addresses that a group sends to over no link of a plan, or "" if it has none. */
    private static String leastOutsideNeighbour(RouterTables tables, Group group) {
        return group.members().stream()
                .map(member -> member.leg().nextHop())
                .filter(hop -> hop != Leg.LOOK_UP_AGAIN)
                .map(tables.nextHops()::get)
                .filter(hop -> tables.ports().get(hop.port()).link() == RouterTables.NONE)
                .flatMap(hop -> Stream.ofNullable(hop.address()))
                .min(Comparator.naturalOrder())
                .orElse("");
    }

    private static void claim(int[] salts, BitSet used, int group, int salt) {
        if (!used.get(group)) {
            used.set(group);
            salts[group] = salt;
        }
    }
}
