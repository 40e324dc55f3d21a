package dev.switchback.testbed.cli;

import dev.switchback.control.internal.plan.PlanLiveness;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.router.internal.live.RouterStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A router's tables and groups in words, with their traffic and the state of each leg. */
final class TableRows {
    record Entry(
            String match,
            String action,
            @Nullable Long packets,
            @Nullable Long bytes) {}

    record Member(int group, int tier, double weight, String action, boolean up) {}

    private final RouterTables tables;
    private final RouterStatus state;
    private final int limit;

    TableRows(RouterTables tables, RouterStatus state, int limit) {
        this.tables = tables;
        this.state = state;
        this.limit = limit;
    }

    void entries(TextTable table, Map<String, Object> json) {
        List<Entry> labels = tables.ilm().stream()
                .limit(limit)
                .map(each -> entry(Integer.toString(each.label()), each.action()))
                .toList();
        List<Entry> routes = tables.fec().stream()
                .limit(limit)
                .map(each -> entry(RouterStatus.key(each), each.action()))
                .toList();
        json.put("label_count", tables.ilm().size());
        json.put("labels", labels);
        json.put("route_count", tables.fec().size());
        json.put("routes", routes);
        table.row("label or prefix", "packets", "bytes", "action");
        Stream.concat(labels.stream(), routes.stream())
                .forEach(each -> table.row(each.match(), each.packets(), each.bytes(), each.action()));
        more(table, tables.ilm().size() + tables.fec().size() - labels.size() - routes.size());
    }

    void groups(TextTable table, Map<String, Object> json) {
        List<Member> members = new ArrayList<>();
        int shown = Math.min(limit, tables.groups().size());
        for (int group = 0; group < shown; group++) {
            for (Group.Member member : tables.groups().get(group).members()) {
                members.add(
                        new Member(group, member.tier(), member.weight(), describe(member.leg()), isUp(member.leg())));
            }
        }
        json.put("group_count", tables.groups().size());
        json.put("groups", members);
        table.row("group", "tier", "weight", "signals", "leg");
        members.forEach(
                each -> table.row(each.group(), each.tier(), each.weight(), each.up() ? "up" : "down", each.action()));
        more(table, tables.groups().size() - shown);
    }

    private static void more(TextTable table, int count) {
        if (count > 0) {
            table.row("and " + count + " more; see --limit");
        }
    }

    private Entry entry(String match, Action action) {
        RouterStatus.Traffic traffic = state.traffic().get(match);
        return new Entry(
                match,
                describe(action),
                traffic == null ? null : traffic.packets(),
                traffic == null ? null : traffic.bytes());
    }

    private String describe(Action action) {
        if (action instanceof Action.UseGroup use) {
            return tables.groups().get(use.group()).members().isEmpty() ? "discard" : "group " + use.group();
        }
        Leg leg = (Leg) action;
        String labels = leg.push().stream().map(String::valueOf).collect(Collectors.joining("/"));
        String operation =
                labels.isEmpty() ? (leg.pop() ? "pop, " : "") : (leg.pop() ? "swap to " : "push ") + labels + ", ";
        if (leg.nextHop() == Leg.VIA_GROUP) {
            return operation + "via group " + leg.nextGroup();
        }
        if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
            return operation + "look up again";
        }
        NextHop hop = tables.nextHops().get(leg.nextHop());
        return operation
                + (hop.address() == null ? "" : "via " + hop.address() + " ")
                + "dev " + tables.ports().get(hop.port()).name()
                + hop.vlans().stream().map(vlan -> " vlan " + vlan).collect(Collectors.joining())
                + hop.bypasses().stream()
                        .map(bypass -> ", bypass group " + bypass.group())
                        .distinct()
                        .collect(Collectors.joining());
    }

    /** Whether the leg is live without the help of a bypass. */
    private boolean isUp(Leg leg) {
        return new PlanLiveness(
                        tables,
                        signal -> !state.signals()
                                .getOrDefault(tables.signals().get(signal).name(), true))
                .isLive(leg, Liveness.NO_BYPASS);
    }
}
