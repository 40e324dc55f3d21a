package dev.switchback.planner.verify;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.RouterTables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One router's tables, indexed for lookups. Safe to share between threads. */
final class TableIndex {
    final RouterTables tables;

    /** The labels that the device's hash reads, or 0 for all. */
    final int hashDepth;

    private final Device device;
    private final int[] labels;
    private final Action[] labelActions;
    private final Map<Long, Action> routes = new HashMap<>();
    private final BitSet prefixLengths = new BitSet();
    private final @Nullable GroupModel[] groups;

    TableIndex(RouterTables tables, Device device) {
        this.tables = tables;
        this.device = device;
        hashDepth = device.limits().hashDepth();
        List<IlmEntry> sorted = tables.ilm().stream()
                .sorted(Comparator.comparingInt(IlmEntry::label))
                .toList();
        labels = sorted.stream().mapToInt(IlmEntry::label).toArray();
        labelActions = sorted.stream().map(IlmEntry::action).toArray(Action[]::new);
        groups = new GroupModel[tables.groups().size()];
        for (FecEntry entry : tables.fec()) {
            if (entry.prefix().indexOf(':') < 0) {
                int[] parts = Arrays.stream(entry.prefix().split("[./]", -1))
                        .mapToInt(Integer::parseInt)
                        .toArray();
                int length = parts.length > 4 ? parts[4] : Integer.SIZE;
                prefixLengths.set(length);
                routes.put(
                        key(entry.trafficClass(), parts[0] << 24 | parts[1] << 16 | parts[2] << 8 | parts[3], length),
                        entry.action());
            }
        }
    }

    @Nullable
    Action byLabel(int label) {
        int at = Arrays.binarySearch(labels, label);
        return at < 0 ? null : labelActions[at];
    }

    /** The longest match in the class's own table, or else in that of every class. */
    @Nullable
    Action byAddress(int address, int trafficClass) {
        for (int length = prefixLengths.length() - 1; length >= 0; length = prefixLengths.previousSetBit(length - 1)) {
            Action action = routes.get(key(trafficClass, address, length));
            if (action != null) {
                return action;
            }
        }
        return trafficClass == RouterTables.ANY_CLASS ? null : byAddress(address, RouterTables.ANY_CLASS);
    }

    /** Built on first use. Two threads may both build it, which is harmless. */
    GroupModel group(int index) {
        GroupModel model = groups[index];
        if (model == null) {
            model = new GroupModel(tables.groups().get(index), device);
            groups[index] = model;
        }
        return model;
    }

    /** Whether a group has no legs, and so discards its packets. */
    boolean discards(int group) {
        return tables.groups().get(group).members().isEmpty();
    }

    /** The link that a next hop is reached over, or {@link RouterTables#NONE}. */
    int linkOf(int nextHop) {
        return tables.ports().get(tables.nextHops().get(nextHop).port()).link();
    }

    private static long key(int trafficClass, int address, int length) {
        return (Integer.toUnsignedLong(address) >>> (Integer.SIZE - length)) << 10 | length << 4 | (trafficClass + 1);
    }
}
