package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everywhere that one demand, or one BFD probe, goes. A depth-first search finds each state once, so a walk costs what
 * its states cost, however many paths run through them.
 */
final class Walk {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_HOPS = 254;
    private static final int ENTROPY_LABELS = 2;

    /** Each step after all the steps that it leads to. */
    final List<Step> finished = new ArrayList<>();

    @Nullable
    Ending loop;

    @Nullable
    Ending loss;

    int deepest;

    private final Ground ground;
    private final int target;
    private final int trafficClass;
    private final boolean probe;

    /** Where and why some of the traffic went wrong. */
    record Ending(Step step, String cause) {}

    /** What the walks of one scenario share, on one thread. */
    static final class Ground {
        final Network network;
        final List<TableIndex> routers;
        final Situation situation;
        final Chooser chooser;

        /** For each router, the deepest stack under which it had to hash. */
        final int[] hashDepths;

        private final @Nullable Step[] stepsAt;

        Ground(Network network, List<TableIndex> routers, Phase phase, BitSet deadLinks) {
            this.network = network;
            this.routers = routers;
            situation = new Situation(network, routers, phase, deadLinks);
            chooser = new Chooser(routers, situation);
            hashDepths = new int[routers.size()];
            stepsAt = new Step[routers.size()];
        }
    }

    private Walk(Ground ground, int target, int trafficClass, boolean probe) {
        this.ground = ground;
        this.target = target;
        this.trafficClass = trafficClass;
        this.probe = probe;
    }

    static Walk of(Ground ground, Demand demand) {
        Walk walk = new Walk(ground, demand.target(), demand.trafficClass(), false);
        walk.search(new Step(demand.source(), Labels.NONE, RouterTables.NONE, false, null));
        return walk;
    }

    /** Whether all of a session's packets reach its peer. They leave by their next hop whatever its signal says. */
    static boolean reachesPeer(Ground ground, int node, Signal.PathBfd session, int peer) {
        int link = ground.routers.get(node).linkOf(session.nextHop());
        if (link == RouterTables.NONE || ground.situation.isDead(link)) {
            return false;
        }
        Walk walk = new Walk(ground, peer, 0, true);
        int neighbour = ground.network.to(ground.network.arcFrom(node, link));
        walk.search(new Step(neighbour, Labels.NONE.push(session.labels()), RouterTables.NONE, false, null));
        return walk.loop == null && walk.loss == null;
    }

    private void search(Step first) {
        expand(first);
        finished.forEach(step -> ground.stepsAt[step.node] = null);
    }

    private void expand(Step step) {
        step.nextAtNode = ground.stepsAt[step.node];
        ground.stepsAt[step.node] = step;
        TableIndex router = ground.routers.get(step.node);
        Labels labels = step.labels.withoutNulls();
        if (step.nested != RouterTables.NONE) {
            split(step, step.nested);
        } else if (step.bypassing != RouterTables.NONE) {
            NextHop hop = router.tables.nextHops().get(step.bypassing);
            split(step, Legs.bypassOf(hop, trafficClass));
        } else if (labels.depth() > 0) {
            act(step, router.byLabel(labels.top()));
        } else if (!probe) {
            act(step, router.byAddress(Addressing.host(target, 2), trafficClass));
        } else {
            arrive(step, step.branch(null, 1, 1), labels);
        }
        step.open = false;
        finished.add(step);
    }

    private void act(Step step, @Nullable Action action) {
        if (action instanceof Action.UseGroup use && ground.routers.get(step.node).discards(use.group())) {
            lose(step, "discards the packet");
        } else if (action instanceof Action.UseGroup use) {
            split(step, use.group());
        } else if (action instanceof Leg leg && ground.chooser.isLive(step.node, leg, trafficClass, step.bypassed)) {
            follow(step, step.branch(leg, 1, 1), leg);
        } else if (action != null) {
            lose(step, "has a dead leg and no backup");
        } else {
            lose(
                    step,
                    step.labels.depth() > 0
                            ? "has no entry for label " + step.labels.top()
                            : "has no route to the target");
        }
    }

    private void split(Step step, int position) {
        GroupModel group = ground.routers.get(step.node).group(position);
        GroupModel.Shares shares = ground.chooser.shares(step.node, position, trafficClass, step.bypassed);
        if (shares.members().length == 0) {
            int needed = group.split.minLiveLegs();
            lose(step, needed > 1 ? "has fewer than " + needed + " live legs in its group" : "has no live leg in its group");
        } else if (shares.members().length > 1) {
            ground.hashDepths[step.node] = Math.max(ground.hashDepths[step.node], step.hashedDepth());
        }
        for (int k = 0; k < shares.members().length; k++) {
            Leg leg = group.members.get(shares.members()[k]).leg();
            follow(step, step.branch(leg, shares.expected()[k], shares.installed()[k]), leg);
        }
    }

    private void follow(Step step, Step.Branch branch, Leg leg) {
        boolean lookedUp = step.bypassing == RouterTables.NONE && step.nested == RouterTables.NONE;
        Labels before = lookedUp ? step.labels.withoutNulls() : step.labels;
        Labels labels = (leg.pop() ? before.pop() : before).push(leg.push());
        int depth = labels.depth() + (leg.entropy() || step.entropy ? ENTROPY_LABELS : 0);
        deepest = Math.max(deepest, depth);
        TableIndex router = ground.routers.get(step.node);
        if (depth > MAX_DEPTH) {
            lose(step, "would send more than " + MAX_DEPTH + " labels");
        } else if (leg.nextHop() == Leg.VIA_GROUP) {
            enter(branch, step.nest(leg, labels));
        } else if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
            enter(branch, new Step(step.node, labels, RouterTables.NONE, step.bypassed, step));
        } else if (ground.situation.isDown(
                step.node, router.tables.nextHops().get(leg.nextHop()).signal())) {
            enter(branch, new Step(step.node, labels, leg.nextHop(), true, step));
        } else {
            send(step, branch, labels, router.linkOf(leg.nextHop()));
        }
    }

    private void send(Step step, Step.Branch branch, Labels labels, int link) {
        if (link == RouterTables.NONE) {
            arrive(step, branch, labels);
        } else if (ground.situation.isDead(link)) {
            lose(step, "sends into the dead link " + ground.network.linkName(link));
        } else if (step.hops >= MAX_HOPS) {
            lose(step, "sees the TTL run out");
        } else {
            branch.arc = ground.network.arcFrom(step.node, link);
            enter(branch, new Step(ground.network.to(branch.arc), labels, RouterTables.NONE, false, step));
        }
    }

    private void arrive(Step step, Step.Branch branch, Labels labels) {
        if (step.node != target) {
            lose(step, "hands the packet to its own hosts");
        } else if (labels.depth() > 0) {
            lose(step, "hands its hosts a labelled packet");
        } else {
            branch.fate = Step.Fate.DELIVERED;
        }
    }

    private void enter(Step.Branch branch, Step next) {
        Step known = ground.stepsAt[next.node];
        boolean visited = known != null;
        while (known != null && !known.sameState(next)) {
            known = known.nextAtNode;
        }
        if (known != null ? known.open : visited && next.spirals()) {
            branch.fate = Step.Fate.LOOPED;
            loop = loop != null ? loop : new Ending(next, "gets the packet back");
        } else if (known != null) {
            branch.to = known;
        } else {
            branch.to = next;
            expand(next);
        }
    }

    private void lose(Step step, String cause) {
        loss = loss != null ? loss : new Ending(step, cause);
    }
}
