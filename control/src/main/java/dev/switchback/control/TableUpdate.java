package dev.switchback.control;

import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tables that {@link ControlLoop#prepare} has checked and compared, for that loop to install. Immutable. */
public final class TableUpdate {
    final Layout base;
    final Layout next;
    final List<NewGroup> groups = new ArrayList<>();
    final Difference<Integer> labels;
    final Difference<Route> routes;
    final Difference<Bypass> bypasses;

    /** A group at its position in the new tables. One with no legs is left out, and discards. */
    record NewGroup(int position, Split split, ReroutePolicy policy) {}

    record Route(int trafficClass, Prefix prefix) {}

    record Bypass(int trafficClass, int hopId) {}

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

    /** The tables must be valid. */
    TableUpdate(Layout base, RouterTables tables, RouterConfig engine, ControlSettings.Builder settings) {
        this.base = base;
        next = new Layout(base, tables);
        Sizing.check(engine, settings.device, next);
        Map<String, ReroutePolicy> policies = new HashMap<>();
        for (int position = 0; position < next.groupIds.length; position++) {
            Group group = next.groups.get(position);
            if (next.groupIds[position] >= base.groupsEverMade
                    && !group.members().isEmpty()) {
                ReroutePolicy policy = group.policy() == null
                        ? settings.policy
                        : policies.computeIfAbsent(group.policy(), name -> policy(name, settings.plugins));
                groups.add(new NewGroup(
                        position, Splits.of(group, settings.device.limits().buckets()), policy));
            }
        }
        labels = Difference.between(labels(base), labels(next));
        // Compared as text, so that only what changes is parsed. A respelt prefix is removed and then set again.
        routes = Difference.between(routes(base), routes(next))
                .withKeys(route -> new Route(route.getKey(), Prefix.parse(route.getValue())));
        bypasses = Difference.between(bypasses(base), bypasses(next));
    }

    /** The tables that it installs. */
    RouterTables tables() {
        return next.tables;
    }

    /** How many ILM entries, FEC entries and bypasses it adds, changes or removes. */
    int changedEntries() {
        return labels.size() + routes.size() + bypasses.size();
    }

    private static ReroutePolicy policy(String name, ClassLoader plugins) {
        try {
            return ReroutePolicy.named(name, plugins);
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()), "Add the plugin that has it");
        }
    }

    private static Stream<Map.Entry<Integer, Action>> labels(Layout layout) {
        return layout.tables.ilm().stream().map(entry -> Map.entry(entry.label(), layout.restate(entry.action())));
    }

    private static Stream<Map.Entry<Map.Entry<Integer, String>, Action>> routes(Layout layout) {
        return layout.tables.fec().stream()
                .map(entry ->
                        Map.entry(Map.entry(entry.trafficClass(), entry.prefix()), layout.restate(entry.action())));
    }

    private static Stream<Map.Entry<Bypass, Action>> bypasses(Layout layout) {
        return IntStream.range(0, layout.hopIds.length)
                .boxed()
                .flatMap(hop -> layout.tables.nextHops().get(hop).bypasses().stream()
                        .map(bypass -> Map.entry(
                                new Bypass(bypass.trafficClass(), layout.hopIds[hop]),
                                layout.restate(new Action.UseGroup(bypass.group())))));
    }
}
