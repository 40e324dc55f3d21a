package dev.switchback.control.plan;

import dev.switchback.control.internal.plan.ServiceRoutes;
import dev.switchback.control.plan.internal.PlanCheck;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that a network needs to forward and to fail over.
 *
 * @param scenarios the states planned for, the intact network first
 * @param routers the tables of each node, in the order of the nodes, without the routes for {@code services}
 * @param services the prefixes behind the egress routers; {@link #tablesOf} adds their routes
 */
public record Plan(
        Origin origin,
        Network network,
        List<Demand> demands,
        List<Scenario> scenarios,
        List<Unprotected> unprotected,
        List<Rejection> rejected,
        List<RouterTables> routers,
        List<ServicePrefixes> services) {
    /** Copies the lists. */
    public Plan {
        demands = List.copyOf(demands);
        scenarios = List.copyOf(scenarios);
        unprotected = List.copyOf(unprotected);
        rejected = List.copyOf(rejected);
        routers = List.copyOf(routers);
        services = services == null ? List.of() : List.copyOf(services);
    }

    /** A plan without service prefixes. */
    public Plan(
            Origin origin,
            Network network,
            List<Demand> demands,
            List<Scenario> scenarios,
            List<Unprotected> unprotected,
            List<Rejection> rejected,
            List<RouterTables> routers) {
        this(origin, network, demands, scenarios, unprotected, rejected, routers, List.of());
    }

    /** This plan with other tables. */
    public Plan withRouters(List<RouterTables> others) {
        return new Plan(origin, network, demands, scenarios, unprotected, rejected, others, services);
    }

    /** All that the router at a position installs. With service prefixes, the routes are made anew on each call. */
    public RouterTables tablesOf(int node) {
        return ServiceRoutes.addedTo(routers.get(node), services);
    }

    /** {@link #tablesOf} the node with this name or alias. Throws {@link InputException} if there is none. */
    public RouterTables router(String node) {
        return tablesOf(network.findNode(node));
    }

    /** Throws {@link InputException} at the first part that is out of range, or refers to what is not there. */
    public void validate() {
        PlanCheck.check(this);
    }

    /**
     * How the plan was made. Routers ignore it.
     *
     * @param options the scheme's options as they were given
     * @param figures what the scheme reports of its result: numbers, strings, booleans, and lists and maps of them
     * @param assumptions what the input left out and the planner filled in
     */
    public record Origin(
            String scheme, Map<String, String> options, Map<String, Object> figures, List<String> assumptions) {
        public Origin {
            options = Collections.unmodifiableMap(new TreeMap<>(options));
            figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
            assumptions = List.copyOf(assumptions);
        }
    }
}
