package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Looks a destination up in a configuration's tables by the rules of docs/forwarding.md, in the words of {@code ip}. */
final class TableLookup {
    static final String NOWHERE = "nowhere";
    static final String LOCAL = "local";

    private TableLookup() {}

    /** The live paths, sorted, each as its device, gateway and labels, with its weight if that is not 1. */
    static String route(Configuration router, String destination, int trafficClass) {
        RouterTables tables = router.tables();
        Subnet host = Subnet.parse(destination);
        if (tables.ports().stream()
                .flatMap(port -> port.addresses().stream())
                .anyMatch(own -> Subnet.parse(own).host().equals(host))) {
            return LOCAL;
        }
        List<Group.Member> live = tables.fec().stream()
                .filter(entry -> entry.trafficClass() == trafficClass || entry.trafficClass() == RouterTables.ANY_CLASS)
                .filter(entry -> Subnet.parse(entry.prefix()).contains(host))
                .max(Comparator.comparingInt(FecEntry::trafficClass)
                        .thenComparingInt(entry -> Subnet.parse(entry.prefix()).length()))
                .stream()
                .flatMap(entry -> members(tables, entry.action()).stream())
                .filter(member -> !router.downPorts().contains(port(tables, member)))
                .toList();
        if (live.isEmpty()) {
            return NOWHERE;
        }
        List<Group.Member> first = live.stream()
                .filter(member -> member.tier() == live.get(0).tier())
                .toList();
        return first.stream()
                .map(member -> {
                    NextHop hop = tables.nextHops().get(member.leg().nextHop());
                    List<Integer> labels = member.leg().push();
                    return path(port(tables, member), hop.address(), first.size() == 1 ? 1 : (int) member.weight())
                            + (labels.isEmpty() ? "" : " " + labels);
                })
                .sorted()
                .collect(Collectors.joining(", "));
    }

    static String path(String device, String gateway, int weight) {
        return device + (gateway == null ? "" : " via " + gateway) + (weight == 1 ? "" : " weight " + weight);
    }

    private static String port(RouterTables tables, Group.Member member) {
        return tables.ports()
                .get(tables.nextHops().get(member.leg().nextHop()).port())
                .name();
    }

    private static List<Group.Member> members(RouterTables tables, Action action) {
        return action instanceof Leg leg
                ? List.of(new Group.Member(leg, 1, 0))
                : tables.groups().get(((Action.UseGroup) action).group()).members();
    }
}
