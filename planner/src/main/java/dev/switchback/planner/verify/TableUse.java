package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.ServiceRoutes;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one router's tables hold, the routes for service prefixes included. Immutable.
 *
 * @param ilm the incoming labels
 * @param fec the routes
 * @param legs the legs of all groups
 * @param buckets the hash buckets of all groups, each with no more than the device gives it
 * @param bytes all of those times their widths, or null if the device gives none
 */
public record TableUse(
        String node,
        int ilm,
        int fec,
        int nextHops,
        int groups,
        int legs,
        int buckets,
        @Nullable Long bytes) {
    /** Counts the tables of every router, in the order of the nodes. */
    public static List<TableUse> of(Plan plan, Devices devices) {
        ToIntFunction<FecEntry> routeCounts = ServiceRoutes.counts(plan.services());
        return IntStream.range(0, plan.routers().size())
                .mapToObj(node ->
                        of(plan.network().nodeName(node), plan.routers().get(node), devices.of(node), routeCounts))
                .toList();
    }

    /** Returns the most of each table in any of some routers, which is what one card for all must hold. Its node is empty. */
    public static TableUse largest(List<TableUse> routers) {
        ToIntFunction<ToIntFunction<TableUse>> most =
                count -> routers.stream().mapToInt(count).max().orElse(0);
        return new TableUse(
                "",
                most.applyAsInt(TableUse::ilm),
                most.applyAsInt(TableUse::fec),
                most.applyAsInt(TableUse::nextHops),
                most.applyAsInt(TableUse::groups),
                most.applyAsInt(TableUse::legs),
                most.applyAsInt(TableUse::buckets),
                routers.stream()
                        .flatMap(use -> Stream.ofNullable(use.bytes))
                        .max(Comparator.naturalOrder())
                        .orElse(null));
    }

    private static TableUse of(String node, RouterTables tables, Device device, ToIntFunction<FecEntry> routeCounts) {
        int ilm = tables.ilm().size();
        int fec = tables.fec().stream().mapToInt(routeCounts).sum();
        int nextHops = tables.nextHops().size();
        int groups = tables.groups().size();
        int legs = tables.groups().stream()
                .mapToInt(group -> group.members().size())
                .sum();
        int buckets = HardwareNeeds.buckets(tables, group -> Splits.buckets(group, device));
        Device.EntryBytes widths = device.entryBytes();
        Long bytes = null;
        if (widths != null) {
            bytes = (long) ilm * widths.ilm()
                    + (long) fec * widths.fec()
                    + (long) nextHops * widths.nextHops()
                    + (long) groups * widths.groups()
                    + (long) legs * widths.legs()
                    + (long) buckets * widths.buckets();
        }
        return new TableUse(node, ilm, fec, nextHops, groups, legs, buckets, bytes);
    }
}
