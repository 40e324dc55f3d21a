package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.DeclaredLosses;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * What LFA, remote LFA and TI-LFA share: one label per destination that spreads over all shortest paths, an alternate in the second
 * tier of each entry, and the account of what is lost.
 */
final class IgpProtection {
    static final List<SchemeOption> OPTIONS =
            List.of(ProtectionGoal.OPTION, Convergence.AFTER, Convergence.LOCAL_DELAY);

    private final Problem problem;
    private final Optional<Convergence> convergence;
    private final Map<DestinationLabel, BiFunction<Integer, Choice, Choice>> converging = new HashMap<>();
    private final Network network;
    private final IgpPaths igp;
    private final ProtectionGoal protection;
    private final RepairFitter fitter;
    private final Alternates alternates;
    private final Routing routing;
    private final SortedMap<Integer, List<Integer>> demandsByTarget = new TreeMap<>();
    private final Map<DestinationLabel, Tunnel> tunnels = new HashMap<>();
    private final Deque<DestinationLabel> toInstall = new ArrayDeque<>();

    /** Makes a scheme's finder of alternates. */
    interface Method {
        Alternates.Finder finder(IgpPaths igp, ProtectionGoal protection);
    }

    IgpProtection(Problem problem, Method method) {
        this.problem = problem;
        network = problem.network();
        igp = new IgpPaths(network, false);
        TableSize.requireAllPairs(igp.network());
        protection = new ProtectionGoal(igp, problem.options());
        fitter = new RepairFitter(igp, protection, problem.devices());
        alternates = new Alternates(igp, protection, method.finder(igp, protection), fitter);
        routing = new Routing(network, Routing.Detection.LINK_BFD);
        convergence = Convergence.of(problem, routing);
        for (int index = 0; index < problem.demands().size(); index++) {
            Demand demand = problem.demands().get(index);
            if (igp.toward(demand.target()).reaches(demand.source())) {
                demandsByTarget
                        .computeIfAbsent(demand.target(), unused -> new ArrayList<>())
                        .add(index);
            }
        }
    }

    Solution solve() {
        ProtectionCoverage coverage = new ProtectionCoverage(network, protection.ofNodes());
        demandsByTarget.forEach((target, demands) -> count(target, demands, coverage));
        Solution solution = new Solution(routing);
        walkScenarios(solution);
        if (alternates.lastResorts() > 0) {
            // Ending a circle in one scenario can lose packets in one that was walked before it.
            solution = new Solution(routing);
            walkScenarios(solution);
            solution.assume(alternates.lastResorts() + " repairs would loop in a planned scenario, so their packets"
                    + " get labels that no other router repairs.");
        }
        coverage.report(solution);
        demandsByTarget.forEach((target, demands) -> demands.forEach(demand ->
                routing.ingress(source(demand), target, choice(source(demand), new DestinationLabel(target, true)))));
        for (DestinationLabel label = toInstall.poll(); label != null; label = toInstall.poll()) {
            int[] routers = igp.toward(label.target()).nearestFirst();
            for (int rank = 1; rank < routers.length; rank++) {
                routing.forward(tunnel(label), routers[rank], choice(routers[rank], label));
            }
        }
        if (problem.devices() != null) {
            solution.report(Fallbacks.FIGURE, fitter.fallbacks.figure());
        }
        return solution.report("last_resort_repairs", alternates.lastResorts());
    }

    private void count(int target, List<Integer> demands, ProtectionCoverage coverage) {
        problem.budget().progress("finding alternates", target, network.nodes().size());
        BitSet used = new BitSet();
        demands.forEach(demand -> used.set(source(demand)));
        int[] routers = igp.toward(target).nearestFirst();
        for (int rank = routers.length - 1; rank > 0; rank--) {
            if (used.get(routers[rank])) {
                int[] arcs = igp.nextArcs(routers[rank], target);
                Arrays.stream(arcs).forEach(arc -> used.set(network.to(arc)));
                Optional<AvoidedResources> avoided =
                        alternates.at(routers[rank], target).map(ProtectionGoal.Found::avoided);
                coverage.count(
                        arcs[0],
                        target,
                        avoided.or(() -> protection.byEqualCost(arcs)).orElse(null));
            }
        }
    }

    private void walkScenarios(Solution solution) {
        for (int index = 0; index < problem.scenarios().size(); index++) {
            problem.budget()
                    .progress("checking scenarios", index, problem.scenarios().size());
            Scenario scenario = problem.scenarios().get(index);
            AlternateWalk walk = new AlternateWalk(igp, alternates, scenario.deadLinks());
            DeclaredLosses losses = new DeclaredLosses(problem, solution, index);
            int[] beside = scenario.links().stream()
                    .flatMapToInt(link -> IntStream.of(network.from(2 * link), network.to(2 * link)))
                    .filter(node -> !scenario.nodes().contains(node))
                    .toArray();
            demandsByTarget.forEach((target, demands) -> {
                if (!scenario.nodes().contains(target) && anyLoses(walk, beside, target)) {
                    demands.forEach(demand ->
                            walk.loss(source(demand), target).ifPresent(reason -> losses.declare(demand, reason)));
                }
            });
        }
    }

    /** Every loss and every circle starts at a router beside a failure. */
    private static boolean anyLoses(AlternateWalk walk, int[] routers, int target) {
        boolean loses = false;
        for (int router : routers) {
            loses |= walk.stranded(router, target) && walk.loss(router, target).isPresent();
        }
        return loses;
    }

    private Choice choice(int router, DestinationLabel label) {
        Choice choice = new Choice();
        for (int arc : igp.nextArcs(router, label.target())) {
            choice.add(Route.over(arc, tunnel(label)), 1);
        }
        if (label.repairable()) {
            alternates
                    .at(router, label.target())
                    .ifPresent(found -> choice.backup(route(router, label.target(), found.repair())));
        }
        return convergence
                .map(after -> converging
                        .computeIfAbsent(label, unused -> after.hopByHop(tunnel(label)))
                        .apply(router, choice))
                .orElse(choice);
    }

    private Route route(int router, int target, Alternate alternate) {
        boolean repairable = !alternates.isLastResort(router, target);
        List<Tunnel> stack = new ArrayList<>();
        for (Alternate.Segment segment : alternate.segments()) {
            ArcPath strict = segment.strict();
            stack.add(strict != null ? routing.lsp(strict) : tunnel(new DestinationLabel(segment.end(), repairable)));
        }
        if (stack.isEmpty() || !fitter.replacesDestinationLabel(router)) {
            stack.add(tunnel(new DestinationLabel(target, repairable)));
        }
        return Route.over(alternate.arc(), stack.toArray(Tunnel[]::new));
    }

    private Tunnel tunnel(DestinationLabel label) {
        return tunnels.computeIfAbsent(label, unused -> {
            toInstall.add(label);
            return routing.newTunnel(label.target());
        });
    }

    private int source(int demand) {
        return problem.demands().get(demand).source();
    }
}
