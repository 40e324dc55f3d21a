package dev.switchback.bench.failover;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An endless series of updates, which announce some host routes one by one and then withdraw them. The routes lead where
 * the router's own routes do. They lie in 240.0.0.0/4, which carries no traffic, so no frame's path may change.
 */
public final class RouteUpdates {
    /** The most routes that are announced at once, for which the engine needs room. */
    public static final int ROUTES = 1024;

    private static final int ACTIONS_SAMPLED = 64;

    private final List<TableEdit> edits = new ArrayList<>();
    private int next;

    RouteUpdates(RouterTables tables) {
        List<Action> actions = actionsOf(tables);
        List<String> prefixes = IntStream.range(0, ROUTES)
                .mapToObj(route -> (240 + route % 15) + "." + (route * 37 % 256) + "." + (route / 256) + ".1/32")
                .toList();
        for (int route = 0; route < ROUTES; route++) {
            FecEntry entry =
                    new FecEntry(RouterTables.ANY_CLASS, prefixes.get(route), actions.get(route % actions.size()));
            edits.add(TableEdit.builder().setRoute(entry).build());
        }
        prefixes.forEach(prefix -> edits.add(
                TableEdit.builder().removeRoute(RouterTables.ANY_CLASS, prefix).build()));
    }

    /** A router that only switches labels gets routes to its next hops. */
    private static List<Action> actionsOf(RouterTables tables) {
        int routes = tables.fec().size();
        return routes > 0
                ? IntStream.range(0, ACTIONS_SAMPLED)
                        .mapToObj(i -> tables.fec()
                                .get((int) ((long) i * routes / ACTIONS_SAMPLED))
                                .action())
                        .toList()
                : IntStream.range(0, tables.nextHops().size())
                        .<Action>mapToObj(hop -> new Leg(false, List.of(), hop))
                        .toList();
    }

    TableEdit next() {
        TableEdit edit = edits.get(next);
        next = (next + 1) % edits.size();
        return edit;
    }
}
