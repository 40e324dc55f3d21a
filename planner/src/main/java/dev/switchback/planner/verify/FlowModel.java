package dev.switchback.planner.verify;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.internal.Capacities;
import dev.switchback.planner.internal.Components;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The flows of a plan in any scenario. Every demand is walked once with nothing down; a scenario then walks again only
 * those that rested on one of its links. Safe to share between threads.
 */
final class FlowModel {
    private static final int MAX_ROUNDS = 50;
    private static final double ROUNDING = 1e-12;

    private final Plan plan;
    private final Phase phase;
    private final List<TableIndex> routers;
    private final PathSessions sessions;
    private final LinkDependents dependents;
    private final BitSet rejected = new BitSet();

    /** The demands that do not simply arrive when nothing is down. Every scenario walks them anew. */
    private final BitSet unsettled = new BitSet();

    /** For each arc, 1: it passes all that it is offered. */
    private final double[] unlimited;

    private final DemandLoads[] intactLoads;
    private final ScenarioOutcome settled;

    /** Made when an overload first needs them. Two threads may both make one, which is harmless. */
    private final @Nullable FlowGraph[] intactGraphs;

    FlowModel(Plan plan, Phase phase, Devices devices) {
        this.plan = plan;
        this.phase = phase;
        Network network = plan.network();
        unlimited = new double[network.arcCount()];
        Arrays.fill(unlimited, 1);
        routers = IntStream.range(0, plan.routers().size())
                .mapToObj(node -> new TableIndex(plan.routers().get(node), devices.of(node)))
                .toList();
        plan.rejected().forEach(rejection -> rejected.set(rejection.demand()));
        Walk.Context intact = new Walk.Context(network, routers, phase, new BitSet());
        sessions = new PathSessions(intact);
        sessions.apply(intact, List.of());
        dependents = new LinkDependents(network.links().size());
        intactLoads = new DemandLoads[plan.demands().size()];
        intactGraphs = new FlowGraph[intactLoads.length];
        settled =
                new ScenarioOutcome(new double[network.arcCount()], new double[network.arcCount()], intact.hashDepths);
        for (int demand = 0; demand < intactLoads.length; demand++) {
            intactLoads[demand] = walkIntact(intact, demand);
            intactLoads[demand].addTo(settled.loadsBps, settled.installedBps, 1);
            settled.withPathBps += plan.demands().get(demand).rateBps();
        }
    }

    /** The flows after silent cuts of both directions, over links that pass whatever they are offered. */
    ScenarioOutcome outcome(Scenario scenario) {
        return new Pass(scenario, new BitSet(), new BitSet()).walk();
    }

    /** The flows, and what overloaded links drop of them. The arcs are as for {@link ScenarioSignals#setManner}. */
    ScenarioOutcome congestedOutcome(Scenario scenario, BitSet darkArcs, BitSet sparedArcs) {
        Pass pass = new Pass(scenario, darkArcs, sparedArcs);
        ScenarioOutcome outcome = pass.walk();
        double[] capacitiesBps = Capacities.leftBps(plan.network(), scenario.members(), outcome.offeredBps());
        int[] overloaded = Congestion.overloaded(capacitiesBps, outcome.offeredBps());
        if (overloaded.length > 0) {
            outcome.congestedBps = Congestion.droppedBps(capacitiesBps, overloaded, pass.graphsOver(overloaded));
        }
        return outcome;
    }

    /** The walks of one scenario, on one thread. */
    private final class Pass {
        private final Scenario scenario;
        private final Walk.Context context;
        private final Components components;
        private final ScenarioOutcome outcome;
        private final BitSet affected;
        private final RateLimits limits = new RateLimits();

        /** The affected demands whose traffic loads the links. */
        private final BitSet counted = new BitSet();

        Pass(Scenario scenario, BitSet darkArcs, BitSet sparedArcs) {
            this.scenario = scenario;
            BitSet dead = scenario.deadLinks();
            context = new Walk.Context(plan.network(), routers, phase, dead);
            context.situation.setManner(darkArcs, sparedArcs);
            System.arraycopy(settled.hashDepths, 0, context.hashDepths, 0, routers.size());
            context.situation.setDeadMembers(scenario.members());
            List<Integer> touched = Stream.concat(
                            scenario.links().stream(),
                            scenario.members().stream().map(Scenario.Member::link))
                    .toList();
            sessions.apply(context, touched);
            components = new Components(plan.network(), dead);
            outcome = new ScenarioOutcome(settled.loadsBps.clone(), settled.installedBps.clone(), context.hashDepths);
            outcome.withPathBps = settled.withPathBps;
            outcome.deepest = settled.deepest;
            affected = dependents.of(touched);
            affected.or(unsettled);
        }

        ScenarioOutcome walk() {
            Map<Integer, Walk> limited = new LinkedHashMap<>();
            BitSet stranded = new BitSet();
            for (int index = affected.nextSetBit(0); index >= 0; index = affected.nextSetBit(index + 1)) {
                Demand demand = plan.demands().get(index);
                intactLoads[index].addTo(outcome.loadsBps, outcome.installedBps, -1);
                if (!hasPath(demand)) {
                    outcome.partitioned |= scenario.includes(demand);
                    outcome.withPathBps -= demand.rateBps();
                    stranded.set(
                            index, !rejected.get(index) && !scenario.nodes().contains(demand.source()));
                } else if (rejected.get(index)) {
                    outcome.missingBps += demand.rateBps();
                    outcome.uncarried++;
                } else {
                    Walk walk = Walk.of(context, demand);
                    long offers = limits.offers();
                    DemandLoads loads = DemandLoads.of(walk, demand.rateBps(), limits);
                    if (limits.offers() == offers) {
                        count(index, walk, loads);
                    } else {
                        limited.put(index, walk);
                    }
                }
            }
            for (int round = 0; limits.adjust() && round < MAX_ROUNDS; round++) {
                limited.forEach((index, walk) -> DemandLoads.of(walk, rateBps(index), limits));
            }
            limited.forEach((index, walk) -> count(index, walk, DemandLoads.of(walk, rateBps(index), limits)));
            Arrays.setAll(
                    outcome.loadsBps,
                    arc -> outcome.loadsBps[arc] > ROUNDING * settled.loadsBps[arc] ? outcome.loadsBps[arc] : 0);
            countStranded(stranded);
            return outcome;
        }

        /** The graphs of all demands that may cross these arcs. */
        List<FlowGraph> graphsOver(int[] arcs) {
            List<FlowGraph> graphs = new ArrayList<>();
            counted.stream().forEach(index -> graphs.add(graph(index)));
            BitSet others = dependents.of(
                    Arrays.stream(arcs).map(Network::linkOf).distinct().boxed().toList());
            others.andNot(affected);
            others.stream().forEach(index -> {
                FlowGraph graph = intactGraphs[index];
                if (graph == null) {
                    graph = graph(index);
                    intactGraphs[index] = graph;
                }
                graphs.add(graph);
            });
            return graphs;
        }

        private void count(int demand, Walk walk, DemandLoads loads) {
            counted.set(demand);
            loads.addTo(outcome.loadsBps, outcome.installedBps, 1);
            double rateBps = rateBps(demand);
            if (rateBps - loads.deliveredBps() > ROUNDING * rateBps) {
                outcome.missingBps += rateBps - loads.deliveredBps();
            }
            outcome.deepest = Math.max(outcome.deepest, walk.deepest);
            outcome.uncarried += walk.unrouted ? 1 : 0;
            if (walk.loop != null) {
                outcome.loops.put(demand, walk.loop);
                addCircling(demand, walk);
                for (int i = 0; i < loads.arcs().length; i++) {
                    outcome.circlingBps[loads.arcs()[i]] -= loads.loadsBps()[i];
                }
            }
            if (walk.loss != null) {
                outcome.losses.put(demand, walk.loss);
            }
        }

        /** Traffic with no path is left out, unless it loops. What it needs of a hash is no need of the plan's. */
        private void countStranded(BitSet stranded) {
            int[] hashDepths = context.hashDepths.clone();
            stranded.stream().forEach(index -> {
                Walk walk = Walk.of(context, plan.demands().get(index));
                if (walk.loop != null) {
                    counted.set(index);
                    outcome.strandedLoops.put(index, walk.loop);
                    addCircling(index, walk);
                }
            });
            System.arraycopy(hashDepths, 0, context.hashDepths, 0, hashDepths.length);
        }

        private void addCircling(int demand, Walk walk) {
            new FlowGraph(walk, rateBps(demand), false, limits).flow(unlimited, outcome.circlingBps);
        }

        private FlowGraph graph(int index) {
            Demand demand = plan.demands().get(index);
            return new FlowGraph(Walk.of(context, demand), demand.rateBps(), hasPath(demand), limits);
        }

        private boolean hasPath(Demand demand) {
            return scenario.includes(demand) && components.joins(demand);
        }

        private double rateBps(int demand) {
            return plan.demands().get(demand).rateBps();
        }
    }

    private DemandLoads walkIntact(Walk.Context intact, int demand) {
        intact.situation.setTracker(new ScenarioSignals.Tracker() {
            @Override
            public void link(int link) {
                dependents.add(link, demand);
            }

            @Override
            public void session(int node, int signal) {
                Arrays.stream(sessions.linksOf(node, signal)).forEach(this::link);
            }
        });
        Walk walk = Walk.of(intact, plan.demands().get(demand));
        RateLimits limits = new RateLimits();
        DemandLoads loads = DemandLoads.of(walk, plan.demands().get(demand).rateBps(), limits);
        if (rejected.get(demand) || walk.loop != null || walk.loss != null || limits.offers() > 0) {
            unsettled.set(demand);
            return DemandLoads.NOTHING;
        }
        settled.deepest = Math.max(settled.deepest, walk.deepest);
        return loads;
    }
}
