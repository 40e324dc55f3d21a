package dev.switchback.planner.verify;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.internal.Components;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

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

    private final DemandLoads[] intactLoads;
    private final ScenarioOutcome settled;

    FlowModel(Plan plan, Phase phase, Devices devices) {
        this.plan = plan;
        this.phase = phase;
        Network network = plan.network();
        routers = IntStream.range(0, plan.routers().size())
                .mapToObj(node -> new TableIndex(plan.routers().get(node), devices.of(node)))
                .toList();
        plan.rejected().forEach(rejection -> rejected.set(rejection.demand()));
        Walk.Context intact = new Walk.Context(network, routers, phase, new BitSet());
        sessions = new PathSessions(intact);
        sessions.apply(intact, List.of());
        dependents = new LinkDependents(network.links().size());
        intactLoads = new DemandLoads[plan.demands().size()];
        settled =
                new ScenarioOutcome(new double[network.arcCount()], new double[network.arcCount()], intact.hashDepths);
        for (int demand = 0; demand < intactLoads.length; demand++) {
            intactLoads[demand] = walkIntact(intact, demand);
            intactLoads[demand].addTo(settled.loadsBps, settled.installedBps, 1);
            settled.withPathBps += plan.demands().get(demand).rateBps();
        }
    }

    ScenarioOutcome outcome(Scenario scenario) {
        BitSet dead = scenario.deadLinks();
        Walk.Context context = new Walk.Context(plan.network(), routers, phase, dead);
        System.arraycopy(settled.hashDepths, 0, context.hashDepths, 0, routers.size());
        sessions.apply(context, scenario.links());
        Components components = new Components(plan.network(), dead);
        ScenarioOutcome outcome =
                new ScenarioOutcome(settled.loadsBps.clone(), settled.installedBps.clone(), context.hashDepths);
        outcome.withPathBps = settled.withPathBps;
        outcome.deepest = settled.deepest;
        Map<Integer, Walk> limited = new LinkedHashMap<>();
        RateLimits limits = new RateLimits();
        BitSet affected = dependents.of(scenario.links());
        affected.or(unsettled);
        for (int index = affected.nextSetBit(0); index >= 0; index = affected.nextSetBit(index + 1)) {
            Demand demand = plan.demands().get(index);
            intactLoads[index].addTo(outcome.loadsBps, outcome.installedBps, -1);
            if (!scenario.includes(demand) || !components.joins(demand)) {
                outcome.partitioned |= scenario.includes(demand);
                outcome.withPathBps -= demand.rateBps();
            } else if (rejected.get(index)) {
                outcome.missingBps += demand.rateBps();
            } else {
                Walk walk = Walk.of(context, demand);
                long offers = limits.offers();
                DemandLoads loads = DemandLoads.of(walk, demand.rateBps(), limits);
                if (limits.offers() == offers) {
                    count(outcome, index, walk, loads);
                } else {
                    limited.put(index, walk);
                }
            }
        }
        for (int round = 0; limits.adjust() && round < MAX_ROUNDS; round++) {
            limited.forEach((index, walk) ->
                    DemandLoads.of(walk, plan.demands().get(index).rateBps(), limits));
        }
        limited.forEach((index, walk) -> count(
                outcome,
                index,
                walk,
                DemandLoads.of(walk, plan.demands().get(index).rateBps(), limits)));
        Arrays.setAll(
                outcome.loadsBps,
                arc -> outcome.loadsBps[arc] > ROUNDING * settled.loadsBps[arc] ? outcome.loadsBps[arc] : 0);
        return outcome;
    }

    private void count(ScenarioOutcome outcome, int demand, Walk walk, DemandLoads loads) {
        loads.addTo(outcome.loadsBps, outcome.installedBps, 1);
        double rateBps = plan.demands().get(demand).rateBps();
        if (rateBps - loads.deliveredBps() > ROUNDING * rateBps) {
            outcome.missingBps += rateBps - loads.deliveredBps();
        }
        outcome.deepest = Math.max(outcome.deepest, walk.deepest);
        if (walk.loop != null) {
            outcome.loops.put(demand, walk.loop);
        }
        if (walk.loss != null) {
            outcome.losses.put(demand, walk.loss);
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
