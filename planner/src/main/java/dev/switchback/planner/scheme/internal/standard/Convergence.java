package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.ShortestNextHops;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.internal.ConvergedHops;
import dev.switchback.planner.scheme.internal.DiscardRoutes;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What follows a local repair when {@code --then-converge} is given: each router hears of the failure, waits, and moves to
 * the new shortest paths. Routers do so at different times, which is what causes micro-loops.
 */
final class Convergence {
    static final SchemeOption AFTER = new SchemeOption(
            "then-converge",
            "TIME",
            "Move to the new shortest paths this long after hearing of a failure (default: stay on the repair).");
    static final SchemeOption LOCAL_DELAY = new SchemeOption(
            "microloop-delay",
            "TIME",
            "With --then-converge, how much longer the routers next to the failure wait (RFC 8333; default: 0).");

    private static final long MAX_WAIT_NS = 3_600_000_000_000L;

    private final Network network;
    private final Routing routing;
    private final double[] weights;
    private final ConvergedHops hops;
    private final DiscardRoutes discards;
    private long entries;

    private Convergence(Problem problem, Routing routing) {
        network = problem.network();
        this.routing = routing;
        discards = new DiscardRoutes(routing);
        weights = IntStream.range(0, network.arcCount())
                .mapToDouble(arc -> network.arc(arc).weight())
                .toArray();
        hops = new ConvergedHops(problem, weights);
    }

    /** The convergence that the options ask for, if any. It makes the routing flood notices. */
    static Optional<Convergence> of(Problem problem, Routing routing) {
        Optional<Long> afterNs = problem.options().timeNs(AFTER.name());
        long localNs = problem.options().timeNs(LOCAL_DELAY.name()).orElse(0L);
        if (afterNs.isEmpty() && problem.options().text(LOCAL_DELAY.name()).isPresent()) {
            throw new InputException(
                    "--microloop-delay delays a convergence that is not asked for", "Add --then-converge");
        }
        if (afterNs.orElse(0L) + localNs > MAX_WAIT_NS) {
            throw new InputException(
                    "routers would wait more than 1h to converge", "Check the unit; a bare number is ms");
        }
        // With no wait at all, nothing would tell the repair from the converged network.
        afterNs.ifPresent(waitNs -> routing.convergeAfter(Math.max(1, waitNs), localNs));
        return afterNs.map(unused -> new Convergence(problem, routing));
    }

    /**
     * Returns what makes a router's choice for a destination's label converge. Until a case applies, the router keeps to
     * its old next hops and its alternate, and discards the packet if they are all dead.
     */
    BiFunction<Integer, Choice, Choice> hopByHop(Tunnel tunnel) {
        List<Map<List<Integer>, List<Integer>>> cases =
                hops.cases(ShortestNextHops.toward(network, tunnel.tail(), weights), tunnel.tail());
        count(cases.stream().mapToLong(Map::size).sum());
        return (router, repairing) -> {
            if (cases.get(router).isEmpty()) {
                return repairing;
            }
            Choice choice = Choice.of(Route.through(repairing.add(discards.at(router), 1, 2)));
            cases.get(router)
                    .forEach((heard, arcs) -> choice.whenLinksDown(
                            heard,
                            arcs.isEmpty()
                                    ? Map.of(discards.at(router), 1.0)
                                    : arcs.stream()
                                            .collect(Collectors.toMap(arc -> Route.over(arc, tunnel), arc -> 1.0))));
            return choice;
        };
    }

    /** Has each head whose LSP is on a repair move to a new LSP, made before the old one is broken, so that none loops. */
    void reoptimize(Lsp lsp) {
        Map<Integer, Choice> choices = new TreeMap<>();
        for (FailureState state : hops.smallestFirst()) {
            if (lsp.arcs.values().stream().noneMatch(state::kills)) {
                continue;
            }
            ShortestTree after = ShortestTree.toward(
                    network,
                    lsp.tail(),
                    ShortestTree.weights(network, state.scenario().deadLinks()));
            List<Integer> heads = lsp.heads.stream()
                    .sorted()
                    .filter(head -> after.reaches(head) && isBroken(lsp, head, state))
                    .toList();
            if (!heads.isEmpty()) {
                Tunnel tunnel = signal(after, lsp.tail(), heads);
                heads.forEach(head -> choices.computeIfAbsent(head, unused -> Choice.of(Route.into(lsp.tunnel)))
                        .whenLinksDown(state.heardAt(head), Map.of(Route.over(after.arcAt(head), tunnel), 1.0)));
            }
        }
        choices.forEach((head, choice) -> routing.ingress(head, lsp.tail(), choice));
    }

    private boolean isBroken(Lsp lsp, int head, FailureState state) {
        int at = head;
        while (at != lsp.tail() && !state.kills(lsp.arcAt(at))) {
            at = network.to(lsp.arcAt(at));
        }
        return at != lsp.tail();
    }

    private Tunnel signal(ShortestTree after, int tail, List<Integer> heads) {
        Tunnel tunnel = routing.newTunnel(tail);
        BitSet done = new BitSet();
        for (int head : heads) {
            for (int at = network.to(after.arcAt(head));
                    at != tail && !done.get(at);
                    at = network.to(after.arcAt(at))) {
                done.set(at);
                routing.forward(tunnel, at, Choice.of(Route.over(after.arcAt(at), tunnel)));
            }
        }
        count(done.cardinality() + heads.size());
        return tunnel;
    }

    private void count(long more) {
        entries += more;
        TableSize.require(
                entries, "the converged paths", "Plan fewer demands or fewer failures, or leave out --then-converge");
    }
}
