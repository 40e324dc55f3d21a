package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.EditedTables;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the engine must be told to get from one version of the tables to the next, and nothing else. Immutable.
 *
 * @param ports the numbers of the ports to set, or to clear
 * @param minBurstBytes the least burst of a rate limit, since a longer frame would never pass; 0 to leave it as it is
 * @param hops the positions of the new next hops
 * @param groups the new groups, each after those that it nests
 */
record EngineChanges(
        TableIds base,
        TableIds next,
        List<Integer> ports,
        int minBurstBytes,
        List<Integer> hops,
        List<NewGroup> groups,
        Difference<Integer> labels,
        Difference<RouteKey> routes,
        Difference<BypassKey> bypasses,
        List<Integer> retiredHopIds,
        List<Integer> retiredGroupIds) {
    private static final int MIN_BURST_BYTES = 4096;

    /** A restated group with at least one leg. One with none is left out, and discards. */
    record NewGroup(int id, int salt, List<Leg> legs, Split split, ReroutePolicy policy) {}

    record RouteKey(int trafficClass, Prefix prefix) {}

    record BypassKey(int trafficClass, int hopId) {}

    /** The keys that go, and those that come or change, with their restated actions. */
    record Difference<K>(List<K> removed, List<Map.Entry<K, Action>> changed) {
        static <K> Difference<K> between(Stream<Map.Entry<K, Action>> before, Stream<Map.Entry<K, Action>> after) {
            Map<K, Action> left = new LinkedHashMap<>();
            before.forEachOrdered(entry -> left.put(entry.getKey(), entry.getValue()));
            List<Map.Entry<K, Action>> changed = after.filter(
                            entry -> !entry.getValue().equals(left.remove(entry.getKey())))
                    .toList();
            return new Difference<>(List.copyOf(left.keySet()), changed);
        }

        <L> Difference<L> withKeys(Function<K, L> translate) {
            return new Difference<>(
                    removed.stream().map(translate).toList(),
                    changed.stream()
                            .map(entry -> Map.entry(translate.apply(entry.getKey()), entry.getValue()))
                            .toList());
        }

        int size() {
            return removed.size() + changed.size();
        }
    }

    /** Reads both versions whole. */
    static EngineChanges between(TableIds base, TableIds next, ControlSettings.Builder settings) {
        RouterTables before = base.tables;
        RouterTables after = next.tables;
        return new EngineChanges(
                base,
                next,
                IntStream.range(0, Math.max(before.ports().size(), after.ports().size()))
                        .filter(port -> port
                                        >= Math.min(
                                                before.ports().size(),
                                                after.ports().size())
                                || !after.ports()
                                        .get(port)
                                        .equals(before.ports().get(port))
                                || !after.address().equals(before.address()))
                        .boxed()
                        .toList(),
                after.ports().stream().mapToInt(port -> 2 * port.mtu()).reduce(MIN_BURST_BYTES, Math::max),
                positions(next.hopIds)
                        .filter(hop -> next.hopIds.get(hop) >= base.nextHopId)
                        .boxed()
                        .toList(),
                groups(
                        next,
                        positions(next.groupIds).filter(group -> next.groupIds.get(group) >= base.nextGroupId),
                        settings),
                Difference.between(labels(base, before.ilm()), labels(next, after.ilm())),
                // Compared as text, so that only what changes is parsed. A respelt prefix is removed and set again.
                Difference.between(routes(base, before.fec()), routes(next, after.fec()))
                        .withKeys(EngineChanges::parse),
                Difference.between(bypasses(base, positions(base.hopIds)), bypasses(next, positions(next.hopIds))),
                missing(base.hopIds, next.hopIds),
                missing(base.groupIds, next.groupIds));
    }

    /** Reads only what the edit affects. */
    static EngineChanges of(TableIds base, TableIds next, EditedTables edited, ControlSettings.Builder settings) {
        List<Map.Entry<Integer, String>> removedRoutes = edited.removedRoutes().stream()
                .map(route -> Map.entry(route.trafficClass(), route.prefix()))
                .toList();
        return new EngineChanges(
                base,
                next,
                List.of(),
                0,
                List.copyOf(edited.replacedHops()),
                groups(next, unboxed(edited.affectedGroups()), settings),
                new Difference<>(
                        edited.removedLabels(),
                        labels(next, edited.affectedLabels()).toList()),
                new Difference<>(
                                removedRoutes,
                                routes(next, edited.affectedRoutes()).toList())
                        .withKeys(EngineChanges::parse),
                Difference.between(
                        bypasses(base, unboxed(edited.affectedHops().headSet(base.hopIds.size()))),
                        bypasses(next, unboxed(edited.affectedHops()))),
                idsAt(edited.replacedHops(), base.hopIds),
                idsAt(edited.affectedGroups(), base.groupIds));
    }

    private static List<NewGroup> groups(TableIds next, IntStream positions, ControlSettings.Builder settings) {
        Map<@Nullable String, ReroutePolicy> policies = new HashMap<>();
        List<NewGroup> groups = new ArrayList<>();
        for (int position : new Nesting(next.tables).innermostFirst(positions)) {
            Group group = next.group(position);
            if (!group.members().isEmpty()) {
                groups.add(new NewGroup(
                        next.groupIds.get(position),
                        next.salts.get(position),
                        Legs.of(group).toList(),
                        Splits.of(group, settings.device),
                        policies.computeIfAbsent(group.policy(), name -> policyOf(group, settings))));
            }
        }
        return groups;
    }

    /** The policy that a router uses for a group. */
    static ReroutePolicy policyOf(Group group, ControlSettings.Builder settings) {
        return Splits.policy(
                group.policy() == null ? settings.policy : policy(group.policy(), settings.plugins), settings.device);
    }

    private static ReroutePolicy policy(String name, ClassLoader plugins) {
        try {
            return ReroutePolicy.named(name, plugins);
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), "Add the plugin that has it");
        }
    }

    private static Stream<Map.Entry<Integer, Action>> labels(TableIds ids, Collection<IlmEntry> entries) {
        return entries.stream().map(entry -> Map.entry(entry.label(), ids.restate(entry.action())));
    }

    private static Stream<Map.Entry<Map.Entry<Integer, String>, Action>> routes(
            TableIds ids, Collection<FecEntry> entries) {
        return entries.stream()
                .map(entry -> Map.entry(Map.entry(entry.trafficClass(), entry.prefix()), ids.restate(entry.action())));
    }

    private static Stream<Map.Entry<BypassKey, Action>> bypasses(TableIds ids, IntStream hops) {
        return hops.boxed()
                .flatMap(hop -> ids.tables.nextHops().get(hop).bypasses().stream()
                        .map(bypass -> Map.entry(
                                new BypassKey(bypass.trafficClass(), ids.hopIds.get(hop)),
                                ids.restate(new Action.UseGroup(bypass.group())))));
    }

    private static RouteKey parse(Map.Entry<Integer, String> route) {
        return new RouteKey(route.getKey(), Prefix.parse(route.getValue()));
    }

    private static List<Integer> missing(List<Integer> before, List<Integer> after) {
        Set<Integer> kept = new HashSet<>(after);
        return before.stream().filter(id -> !kept.contains(id)).sorted().toList();
    }

    private static List<Integer> idsAt(SortedSet<Integer> positions, List<Integer> ids) {
        return positions.headSet(ids.size()).stream().map(ids::get).toList();
    }

    private static IntStream positions(List<?> list) {
        return IntStream.range(0, list.size());
    }

    private static IntStream unboxed(Collection<Integer> positions) {
        return positions.stream().mapToInt(Integer::intValue);
    }
}
