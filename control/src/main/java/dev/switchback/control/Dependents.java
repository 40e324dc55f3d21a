package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;

/** Which groups and entries each signal bears on, all by their positions in one router's tables. */
final class Dependents {
    private final RouterTables tables;
    private final List<List<Integer>> groupsBySignal = new ArrayList<>();
    private final List<Set<Integer>> signalsByGroup = new ArrayList<>();
    private final int[] entriesBySignal;

    Dependents(RouterTables tables) {
        this.tables = tables;
        entriesBySignal = new int[tables.signals().size()];
        for (Group group : tables.groups()) {
            Set<Integer> signals = new TreeSet<>();
            group.members().forEach(member -> signals.addAll(signalsOf(member.leg())));
            group.cases().forEach(failure -> signals.addAll(failure.down()));
            signalsByGroup.add(signals);
        }
        countEntries();
        for (NextHop hop : tables.nextHops()) {
            if (hop.signal() != RouterTables.NONE) {
                hop.bypasses()
                        .forEach(bypass -> signalsByGroup.get(bypass.group()).add(hop.signal()));
            }
        }
        tables.signals().forEach(signal -> groupsBySignal.add(new ArrayList<>()));
        for (int group = 0; group < signalsByGroup.size(); group++) {
            for (int signal : signalsByGroup.get(group)) {
                groupsBySignal.get(signal).add(group);
            }
        }
    }

    /** The groups whose legs or cases depend on a signal, and the bypasses that its fall brings into use. */
    List<Integer> groups(int signal) {
        return groupsBySignal.get(signal);
    }

    /** How many ILM and FEC entries a device with flat tables would rewrite. */
    int entries(int signal) {
        return entriesBySignal[signal];
    }

    Set<Integer> signals(int group) {
        return signalsByGroup.get(group);
    }

    /** Whether more than one fallen signal has left a group with no leg that needs no bypass. */
    boolean isStranded(int group, IntPredicate signalUp) {
        return signals(group).stream().filter(signal -> !signalUp.test(signal)).count() > 1
                && tables.groups().get(group).members().stream()
                        .noneMatch(member -> signalsOf(member.leg()).stream().allMatch(signalUp::test));
    }

    private void countEntries() {
        int[] entriesByGroup = new int[signalsByGroup.size()];
        Legs.actions(tables).forEach(action -> {
            if (action instanceof Action.UseGroup use) {
                entriesByGroup[use.group()]++;
            } else {
                signalsOf((Leg) action).forEach(signal -> entriesBySignal[signal]++);
            }
        });
        for (int group = 0; group < entriesByGroup.length; group++) {
            for (int signal : signalsByGroup.get(group)) {
                entriesBySignal[signal] += entriesByGroup[group];
            }
        }
    }

    private Set<Integer> signalsOf(Leg leg) {
        Set<Integer> signals = new HashSet<>(leg.signals());
        if (leg.nextHop() != Leg.LOOK_UP_AGAIN) {
            signals.add(tables.nextHops().get(leg.nextHop()).signal());
        }
        signals.remove(RouterTables.NONE);
        return signals;
    }
}
