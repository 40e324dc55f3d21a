package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.ServicePrefixes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Gives a router the routes for a plan's service prefixes. Each shares the action of the route to its egress. */
public final class ServiceRoutes {
    private ServiceRoutes() {}

    /**
     * The tables with those routes. The egress routers take turns, so that a device rewrites their prefixes mixed. The
     * router's own routes come last, so that a probe for a router's hosts waits for all of its prefixes.
     */
    public static RouterTables addedTo(RouterTables tables, List<ServicePrefixes> services) {
        if (services.isEmpty()) {
            return tables;
        }
        Map<String, List<FecEntry>> own = tables.fec().stream().collect(Collectors.groupingBy(FecEntry::prefix));
        List<List<FecEntry>> toEgress = services.stream()
                .map(service -> own.getOrDefault(Addressing.prefix(service.node()), List.of()))
                .toList();
        int longest = services.stream()
                .mapToInt(service -> service.prefixes().size())
                .max()
                .orElse(0);
        List<FecEntry> fec = new ArrayList<>();
        for (int turn = 0; turn < longest; turn++) {
            for (int egress = 0; egress < services.size(); egress++) {
                List<String> prefixes = services.get(egress).prefixes();
                for (FecEntry route : turn < prefixes.size() ? toEgress.get(egress) : List.<FecEntry>of()) {
                    fec.add(new FecEntry(route.trafficClass(), prefixes.get(turn), route.action()));
                }
            }
        }
        fec.addAll(tables.fec());
        return new RouterTables(
                tables.address(),
                tables.ports(),
                tables.signals(),
                tables.nextHops(),
                tables.groups(),
                tables.ilm(),
                fec,
                tables.noticeHops());
    }

    /** For each of a router's own routes, how many it stands for, itself included. */
    public static ToIntFunction<FecEntry> counts(List<ServicePrefixes> services) {
        Map<String, Integer> byHosts = services.stream()
                .collect(Collectors.toMap(
                        service -> Addressing.prefix(service.node()),
                        service -> service.prefixes().size(),
                        Integer::sum));
        return route -> 1 + byHosts.getOrDefault(route.prefix(), 0);
    }
}
