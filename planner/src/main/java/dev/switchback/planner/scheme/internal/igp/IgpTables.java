package dev.switchback.planner.scheme.internal.igp;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.graph.internal.ShortestNextHops;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.ConvergedHops;
import dev.switchback.planner.scheme.internal.DiscardRoutes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The tables of a converging IGP: one label for each target, and at each router a group over its shortest next hops,
 * with a case for each state in which they are not simply those that survive. Every router acts on a notice only after
 * the convergence time, also on its own, so there is no local repair.
 */
final class IgpTables {
    static final SchemeOption CONVERGENCE = new SchemeOption(
            "convergence", "TIME", "How long a router takes to act on news of a link (default: 200ms).");

    private static final long DEFAULT_CONVERGENCE_NS = 200_000_000;

    private final Problem problem;
    private final Network network;
    private final double[] weights;
    private final ConvergedHops converged;
    private final List<FailureState> smallestFirst;

    /** The routers' choices for one target, and for each router the dead links under which it withdraws the route. */
    private record Choices(Map<Integer, Choice> byNode, Map<Integer, List<List<Integer>>> withdrawals) {}

    private IgpTables(Problem problem, double[] weights) {
        this.problem = problem;
        this.network = problem.network();
        this.weights = weights;
        converged = new ConvergedHops(problem, weights);
        smallestFirst = converged.smallestFirst();
    }

    static List<FailureState> states(Problem problem) {
        return problem.scenarios().stream()
                .map(scenario -> new FailureState(problem.network(), scenario))
                .toList();
    }

    /** The network's own weight of each arc. */
    static double[] givenWeights(Network network) {
        double[] weights = new double[network.arcCount()];
        Arrays.setAll(weights, arc -> network.arc(arc).weight());
        for (int arc = 0; arc < weights.length; arc++) {
            if (!(weights[arc] > 0)) {
                throw new InputException(
                        "link " + network.linkName(Network.linkOf(arc)) + " has the weight " + Units.show(weights[arc])
                                + ", under which shortest paths may loop",
                        "Give every link a positive weight");
            }
        }
        return weights;
    }

    static long convergenceNs(Problem problem) {
        return problem.options().timeNs(CONVERGENCE.name()).orElse(DEFAULT_CONVERGENCE_NS);
    }

    /** Routes a problem by these weights. */
    static Solution solve(Problem problem, double[] weights, long convergenceNs) {
        Routing routing = new Routing(problem.network(), Routing.Detection.NOTICE);
        routing.floodNotices(RouterTables.UNLIMITED_HOPS, convergenceNs);
        IgpTables tables = new IgpTables(problem, weights);
        tables.route(routing);
        return new Solution(routing).report("average_delay_ms", tables.averageDelayMs());
    }

    private void route(Routing routing) {
        SortedMap<Integer, Set<Integer>> sources = new TreeMap<>();
        problem.demands()
                .forEach(demand -> sources.computeIfAbsent(demand.target(), unused -> new TreeSet<>())
                        .add(demand.source()));
        List<Integer> targets = List.copyOf(sources.keySet());
        List<Tunnel> tunnels = targets.stream().map(routing::newTunnel).toList();
        AtomicInteger started = new AtomicInteger();
        List<Choices> choices = tunnels.parallelStream()
                .map(tunnel -> {
                    problem.budget().progress("routing destinations", started.getAndIncrement(), tunnels.size());
                    return choices(tunnel);
                })
                .toList();
        DiscardRoutes discards = new DiscardRoutes(routing);
        for (int t = 0; t < targets.size(); t++) {
            Tunnel tunnel = tunnels.get(t);
            Choices own = choices.get(t);
            own.byNode.forEach((node, choice) -> {
                own.withdrawals
                        .getOrDefault(node, List.of())
                        .forEach(heard -> choice.whenLinksDown(heard, Map.of(discards.at(node), 1.0)));
                routing.forward(tunnel, node, choice);
            });
            for (int source : sources.getOrDefault(tunnel.tail(), Set.of())) {
                if (own.byNode.containsKey(source)) {
                    routing.ingress(source, tunnel.tail(), Choice.of(Route.into(tunnel)));
                }
            }
        }
    }

    /** The choice of each router that has a path to a tunnel's tail. */
    private Choices choices(Tunnel tunnel) {
        ShortestNextHops intact = ShortestNextHops.toward(network, tunnel.tail(), weights);
        Map<Integer, Choice> choices = new TreeMap<>();
        for (int node = 0; node < network.nodes().size(); node++) {
            for (int arc : converged.nextHops(intact, node)) {
                choices.computeIfAbsent(node, unused -> new Choice()).add(Route.over(arc, tunnel), 1);
            }
        }
        List<Map<List<Integer>, List<Integer>>> cases = converged.cases(intact, tunnel.tail());
        Map<Integer, List<List<Integer>>> withdrawals = new HashMap<>();
        choices.forEach((node, choice) -> {
            // A router that knows no other next hop drops the traffic anyway. One that does could send it in a circle.
            boolean knowsOthers = !cases.get(node).values().stream().allMatch(List::isEmpty);
            cases.get(node).forEach((heard, arcs) -> {
                if (!arcs.isEmpty()) {
                    choice.whenLinksDown(
                            heard, arcs.stream().collect(Collectors.toMap(arc -> Route.over(arc, tunnel), arc -> 1.0)));
                } else if (knowsOthers) {
                    withdrawals
                            .computeIfAbsent(node, unused -> new ArrayList<>())
                            .add(heard);
                }
            });
        });
        return new Choices(choices, withdrawals);
    }

    /** The propagation delay of all that is carried, weighted by traffic and by state. */
    private double averageDelayMs() {
        EcmpLoads traffic = new EcmpLoads(network, Loads.byTarget(network, problem.demands()), weights);
        double offeredBps =
                problem.demands().stream().mapToDouble(Demand::rateBps).sum();
        double carriedBps = sumOverStates(state -> state.splitsNetwork() ? carriedBps(state) : offeredBps);
        AtomicInteger started = new AtomicInteger();
        double delayBpsMs = sumOverStates(state -> {
            problem.budget().progress("measuring delay, scenarios", started.getAndIncrement(), smallestFirst.size());
            double[] loadsBps = traffic.loadsBps(state);
            return IntStream.range(0, loadsBps.length)
                    .mapToDouble(arc -> loadsBps[arc] * network.arc(arc).delayMs())
                    .sum();
        });
        return carriedBps > 0 ? delayBpsMs / carriedBps : 0;
    }

    private double carriedBps(FailureState state) {
        return problem.demands().stream()
                .filter(demand -> state.joins(demand.source(), demand.target()))
                .mapToDouble(Demand::rateBps)
                .sum();
    }

    private double sumOverStates(ToDoubleFunction<FailureState> term) {
        // A parallel sum would round differently from one machine to the next.
        double[] terms = smallestFirst.parallelStream()
                .mapToDouble(state -> state.scenario().weight() * term.applyAsDouble(state))
                .toArray();
        return Arrays.stream(terms).sum();
    }
}
