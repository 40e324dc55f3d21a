package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Risk;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Proves that the parts of a plan fit each other. */
public final class PlanCheck {
    private static final double LARGEST = 1e100;

    private final Plan plan;
    private final Network network;
    private final ListChecker check;

    private PlanCheck(Plan plan, @Nullable EntryLines lines) {
        this.plan = plan;
        network = plan.network();
        check = new ListChecker("the plan", lines);
    }

    /** Checks a plan that came from no file. */
    public static void check(Plan plan) {
        check(plan, null, Map.of());
    }

    static void check(Plan plan, @Nullable EntryLines lines, Map<Integer, EntryLines> routerLines) {
        PlanCheck whole = new PlanCheck(plan, lines);
        whole.network();
        whole.traffic();
        whole.routers(routerLines);
        whole.services();
    }

    private void network() {
        check.atMost("links", network.links().size(), RouterCheck.MAX_LINKS);
        check.each("nodes", network.nodes(), node -> {
            Node.Location at = node.location();
            check.require(
                    at == null || (Double.isFinite(at.latitude()) && Double.isFinite(at.longitude())),
                    "a node's location is not finite",
                    "Give it in degrees");
        });
        check.each("links", network.links(), link -> {
            for (Link.Direction direction : List.of(link.forward(), link.reverse())) {
                check.amount("the capacity", direction.capacityBps(), LARGEST);
                check.amount("the delay in ms", direction.delayMs(), 1e9);
                check.amount("the weight", direction.weight(), LARGEST);
            }
        });
        check.each("risks", network.risks(), risk -> {
            check.amount("the probability", Objects.requireNonNullElse(risk.probability(), 0.0), 1);
            for (Risk.Member member : risk.members()) {
                check.position("link", member.link(), network.links());
                check.amount("the probability", member.conditionalProbability(), 1);
            }
        });
    }

    private void traffic() {
        check.each("demands", plan.demands(), demand -> {
            check.position("node", demand.source(), network.nodes());
            check.position("node", demand.target(), network.nodes());
            check.require(demand.source() != demand.target(), "a demand ends where it starts", "Remove it");
            check.amount("the rate", demand.rateBps(), LARGEST);
            check.range("the class", demand.trafficClass(), 0, 7);
        });
        check.each("scenarios", plan.scenarios(), scenario -> {
            check.require(
                    check.entry() > 0 || scenario.intact(),
                    "the first scenario has a failure",
                    "Put the intact network first");
            check.amount("the weight", scenario.weight(), LARGEST);
            scenario.links().forEach(link -> check.position("link", link, network.links()));
            scenario.nodes().forEach(node -> check.position("node", node, network.nodes()));
            for (Scenario.Member member : scenario.members()) {
                check.position("link", member.link(), network.links());
                check.range(
                        "the member's number",
                        member.number(),
                        1,
                        network.links().get(member.link()).members());
            }
        });
        check.each("unprotected", plan.unprotected(), entry -> {
            check.position("scenario", entry.scenario(), plan.scenarios());
            entry.demands().forEach(demand -> check.position("demand", demand, plan.demands()));
        });
        check.each("rejected", plan.rejected(), entry -> check.position("demand", entry.demand(), plan.demands()));
    }

    private void routers(Map<Integer, EntryLines> routerLines) {
        List<RouterTables> routers = plan.routers();
        check.require(
                routers.size() == network.nodes().size(),
                "there are " + routers.size() + " routers for "
                        + network.nodes().size() + " nodes",
                "Give each node one");
        List<ListChecker> checkers = new ArrayList<>();
        Map<String, Map<Integer, Signal.PathBfd>> sessionsByAddress = new HashMap<>();
        for (int node = 0; node < routers.size(); node++) {
            RouterTables router = routers.get(node);
            ListChecker own =
                    new ListChecker("router " + Spelling.quote(network.nodeName(node)), routerLines.get(node));
            checkers.add(own);
            new RouterCheck(router, own, network.links().size()).run();
            ports(node, own);
            own.require(
                    sessionsByAddress.put(router.address(), pathSessions(router)) == null,
                    "another router has the address " + router.address(),
                    "Give each its own");
        }
        for (int node = 0; node < routers.size(); node++) {
            farEnds(routers.get(node), checkers.get(node), sessionsByAddress);
        }
    }

    private void services() {
        if (plan.services().isEmpty()) {
            return;
        }
        Set<String> routed = new HashSet<>();
        plan.routers()
                .forEach(router -> router.fec().forEach(route -> routed.add(RoutePositions.canonical(route.prefix()))));
        check.each("services", plan.services(), service -> {
            check.position("node", service.node(), network.nodes());
            String hosts = Addressing.prefix(service.node());
            check.require(
                    plan.routers().get(service.node()).fec().stream()
                            .anyMatch(route -> route.prefix().equals(hosts)),
                    "service prefixes follow the routes to " + hosts + ", and their router has none",
                    "Give the routers those routes, or list the prefixes in their tables");
            for (String prefix : service.prefixes()) {
                if (!routed.add(canonical(prefix))) {
                    throw check.fault("the prefix " + Spelling.quote(prefix) + " has a route already", "List it once");
                }
            }
        });
    }

    private String canonical(String prefix) {
        try {
            return RoutePositions.canonical(prefix);
        } catch (InputException e) {
            throw check.fault(
                    Spelling.quote(prefix) + " is not a prefix",
                    "Write it as in 203.0.113.0/24, with no host bits set");
        }
    }

    private void ports(int node, ListChecker own) {
        own.each("ports", plan.routers().get(node).ports(), port -> {
            if (port.link() != RouterTables.NONE && network.from(network.arcFrom(node, port.link())) != node) {
                throw own.fault(
                        "the link " + Spelling.quote(network.linkName(port.link())) + " does not end at this router",
                        "Name one that does");
            }
            Link link =
                    port.link() == RouterTables.NONE ? null : network.links().get(port.link());
            int members = link == null ? 0 : link.members();
            long ports = members == 0
                    ? 0
                    : plan.routers().get(node).ports().stream()
                            .filter(other -> other.link() == port.link())
                            .count();
            own.require(
                    port.minLinks() == (link == null ? 0 : link.minLinks()) && ports == members,
                    "the port does not fit its link's members",
                    "Give each end of a bundle a port for each member, with the link's min_links");
        });
    }

    private static Map<Integer, Signal.PathBfd> pathSessions(RouterTables router) {
        Map<Integer, Signal.PathBfd> sessions = new HashMap<>();
        for (Signal signal : router.signals()) {
            if (signal.source() instanceof Signal.PathBfd bfd) {
                sessions.put(bfd.discriminator(), bfd);
            }
        }
        return sessions;
    }

    /** A peer outside the plan is taken on trust. */
    private static void farEnds(
            RouterTables router, ListChecker own, Map<String, Map<Integer, Signal.PathBfd>> sessionsByAddress) {
        own.each("signals", router.signals(), signal -> {
            if (signal.source() instanceof Signal.PathBfd bfd && sessionsByAddress.containsKey(bfd.peer())) {
                Signal.PathBfd far = sessionsByAddress.get(bfd.peer()).get(bfd.peerDiscriminator());
                if (far == null
                        || far.peerDiscriminator() != bfd.discriminator()
                        || !far.peer().equals(router.address())) {
                    throw own.fault(
                            "the router at " + bfd.peer() + " has no other end for the session "
                                    + Spelling.quote(signal.name()),
                            "Give it one, with the two discriminators exchanged");
                }
            }
        });
    }
}
