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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Everywhere that one demand, or one BFD probe, goes. A depth-first search finds each state once, so a walk costs what
 * its states cost, however many paths run through them.
 */
final class Walk {
    static final String TTL_ENDS = "sees the TTL run out";

    private static final int MAX_DEPTH = 16;
    /** Past this many states, a spiral is taken for a loop and followed no further. */
    private static final int MAX_STEPS_IN_SPIRALS = 20_000;

    private static final int ENTROPY_LABELS = 2;

    /** Where each turn of a spiral lets some flows out, those that are left at the deepest stack may be this few. */
    private static final double NEGLIGIBLE_SHARE = 1e-6;

    /** Each step after all the steps that it leads to. */
    final List<WalkStep> finished = new ArrayList<>();

    @Nullable
    Ending loop;

    @Nullable
    Ending loss;

    int deepest;

    /** Whether the ingress has no route for the demand at all. */
    boolean unrouted;

    private @Nullable Ending overflow;

    private final Context context;
    private final int target;
    private final int trafficClass;
    private final boolean probe;

    /** Where and why some of the traffic went wrong. */
    record Ending(WalkStep step, String cause) {}

    /** What the walks of one scenario share, on one thread. */
    static final class Context {
        final Network network;
        final List<TableIndex> routers;
        final ScenarioSignals situation;
        final LegChooser chooser;

        /** The links that a packet can cross before its TTL ends. */
        final int maxHops;

        /** For each router, the deepest stack under which it had to hash. */
        final int[] hashDepths;

        /** The steps of the present walk, chained by their {@link WalkStep#slot slots}. */
        private final @Nullable WalkStep[] slots = new WalkStep[1 << WalkStep.SLOT_BITS];

        Context(Network network, List<TableIndex> routers, Phase phase, BitSet deadLinks) {
            this.network = network;
            this.routers = routers;
            situation = new ScenarioSignals(network, routers, phase, deadLinks);
            chooser = new LegChooser(routers, situation);
            maxHops = Addressing.ttl(routers.size()) - 1;
            hashDepths = new int[routers.size()];
        }
    }

    private Walk(Context context, int target, int trafficClass, boolean probe) {
        this.context = context;
        this.target = target;
        this.trafficClass = trafficClass;
        this.probe = probe;
    }

    static Walk of(Context context, Demand demand) {
        Walk walk = new Walk(context, demand.target(), demand.trafficClass(), false);
        walk.search(new WalkStep(demand.source(), SharedLabelStack.NONE, RouterTables.NONE, false, null));
        return walk;
    }

    /** Whether all of a session's packets reach its peer. They leave by their next hop whatever its signal says. */
    static boolean reachesPeer(Context context, int node, Signal.PathBfd session, int peer) {
        int link = context.routers.get(node).linkOf(session.nextHop());
        if (link == RouterTables.NONE || context.situation.losesFrames(node, link)) {
            return false;
        }
        Walk walk = new Walk(context, peer, 0, true);
        int neighbour = context.network.to(context.network.arcFrom(node, link));
        walk.search(
                new WalkStep(neighbour, SharedLabelStack.NONE.push(session.labels()), RouterTables.NONE, false, null));
        return walk.loop == null && walk.loss == null;
    }

    private void search(WalkStep first) {
        expand(first);
        finished.forEach(step -> context.slots[step.slot()] = null);
        if (overflow != null && loop == null) {
            settleOverflow();
        }
    }

    /** A spiral is a loop only if a share of the flows that matters never leaves it. */
    private void settleOverflow() {
        double[] shares = new double[finished.size()];
        List<WalkStep.Branch> overflowing = new ArrayList<>();
        for (WalkStep step : finished) {
            for (WalkStep.Branch branch = step.branches; branch != null; branch = branch.next) {
                if (branch.fate == WalkStep.Fate.OVERFLOWED) {
                    overflowing.add(branch);
                    shares[step.position] += branch.share;
                } else if (branch.to != null) {
                    shares[step.position] += branch.share * shares[branch.to.position];
                }
            }
        }
        if (shares[shares.length - 1] < NEGLIGIBLE_SHARE) {
            overflowing.forEach(branch -> branch.fate = WalkStep.Fate.DELIVERED);
        } else {
            loop = overflow;
        }
    }

    private void expand(WalkStep step) {
        int slot = step.slot();
        step.nextInSlot = context.slots[slot];
        context.slots[slot] = step;
        TableIndex router = context.routers.get(step.node);
        SharedLabelStack labels = step.labels.withoutNulls();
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
        step.position = finished.size();
        finished.add(step);
    }

    private void act(WalkStep step, @Nullable Action action) {
        if (action instanceof Action.UseGroup use
                && context.routers.get(step.node).discards(use.group())) {
            lose(step, "discards the packet");
        } else if (action instanceof Action.UseGroup use) {
            split(step, use.group());
        } else if (action instanceof Leg leg && context.chooser.isLive(step.node, leg, trafficClass, step.bypassed)) {
            follow(step, step.branch(leg, 1, 1), leg);
        } else if (action != null) {
            lose(step, "has a dead leg and no backup");
        } else {
            unrouted |= step.previous == null && !probe;
            lose(
                    step,
                    step.labels.depth() > 0
                            ? "has no entry for label " + step.labels.top()
                            : "has no route to the target");
        }
    }

    private void split(WalkStep step, int position) {
        GroupModel group = context.routers.get(step.node).group(position);
        GroupModel.Shares shares = context.chooser.shares(step.node, position, trafficClass, step.bypassed);
        if (shares.members().length == 0) {
            int needed = group.split.minLiveLegs();
            lose(
                    step,
                    needed > 1
                            ? "has fewer than " + needed + " live legs in its group"
                            : "has no live leg in its group");
        } else if (shares.members().length > 1) {
            context.hashDepths[step.node] = Math.max(context.hashDepths[step.node], step.hashedDepth());
        }
        for (int k = 0; k < shares.members().length; k++) {
            Leg leg = group.members.get(shares.members()[k]).leg();
            follow(step, step.branch(leg, shares.expected()[k], shares.installed()[k]), leg);
        }
    }

    private void follow(WalkStep step, WalkStep.Branch branch, Leg leg) {
        boolean lookedUp = step.bypassing == RouterTables.NONE && step.nested == RouterTables.NONE;
        SharedLabelStack before = lookedUp ? step.labels.withoutNulls() : step.labels;
        SharedLabelStack labels = (leg.pop() ? before.pop() : before).push(leg.push());
        int depth = labels.depth() + (leg.entropy() || step.entropy ? ENTROPY_LABELS : 0);

        TableIndex router = context.routers.get(step.node);
        boolean overflows = depth > MAX_DEPTH && step.hasSpiralled();
        deepest = Math.max(deepest, overflows ? 0 : depth);
        if (overflows) {
            branch.fate = WalkStep.Fate.OVERFLOWED;
            overflow = overflow != null ? overflow : new Ending(step, "gets the packet back under ever more labels");
        } else if (depth > MAX_DEPTH) {
            lose(step, "would send more than " + MAX_DEPTH + " labels");
        } else if (leg.nextHop() == Leg.VIA_GROUP) {
            enter(branch, step.nest(leg, labels));
        } else if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
            enter(branch, new WalkStep(step.node, labels, RouterTables.NONE, step.bypassed, step));
        } else if (context.situation.isDown(
                step.node, router.tables.nextHops().get(leg.nextHop()).signal())) {
            enter(branch, new WalkStep(step.node, labels, leg.nextHop(), true, step));
        } else {
            send(step, branch, labels, leg.nextHop());
        }
    }

    private void send(WalkStep step, WalkStep.Branch branch, SharedLabelStack labels, int nextHop) {
        int link = context.routers.get(step.node).linkOf(nextHop);
        if (link == RouterTables.NONE) {
            arrive(step, branch, labels);
        } else if (context.situation.losesFrames(step.node, link)) {
            lose(step, "sends into the dead link " + context.network.linkName(link));
        } else if (context.situation.isOnDeadMember(step.node, nextHop)) {
            lose(step, "sends into a dead member of " + context.network.linkName(link));
        } else if (step.hops >= context.maxHops) {
            step.height = Math.max(step.height, 1);
            lose(step, TTL_ENDS);
        } else {
            branch.arc = context.network.arcFrom(step.node, link);
            WalkStep next = new WalkStep(context.network.to(branch.arc), labels, RouterTables.NONE, false, step);
            next.arcIn = branch.arc;
            enter(branch, next);
        }
    }

    private void arrive(WalkStep step, WalkStep.Branch branch, SharedLabelStack labels) {
        if (step.node != target) {
            lose(step, "hands the packet to its own hosts");
        } else if (labels.depth() > 0) {
            lose(step, "hands its hosts a labelled packet");
        } else {
            branch.fate = WalkStep.Fate.DELIVERED;
        }
    }

    private void enter(WalkStep.Branch branch, WalkStep next) {
        WalkStep known = context.slots[next.slot()];
        while (known != null && !(known.sameState(next) && (known.open || meetsSameTtl(known, next)))) {
            known = known.nextInSlot;
        }
        if (known != null && known.open) {
            branch.circling = next.circleFrom(known, context.maxHops - next.hops);
            closeLoop(branch, next, "gets the packet back");
        } else if (known == null && cannotEscape(next)) {
            closeLoop(branch, next, "gets the packet back");
        } else {
            WalkStep reached = known != null ? known : next;
            branch.to = reached;
            if (known == null) {
                expand(next);
            }
            WalkStep from = Objects.requireNonNull(next.previous);
            from.height = Math.max(from.height, reached.height + next.hops - from.hops);
        }
    }

    /** Packets that come by ways of different lengths share a state only if the TTL ends for neither. */
    private boolean meetsSameTtl(WalkStep known, WalkStep next) {
        return known.hops == next.hops || Math.max(known.hops, next.hops) + known.height <= context.maxHops;
    }

    /**
     * A deeper stack hashes anew, so a packet that comes back under more labels may take another leg and arrive. That is
     * not so if the device's hash does not read them all.
     */
    private boolean cannotEscape(WalkStep next) {
        int readable = context.routers.get(next.node).hashDepth;
        return (finished.size() > MAX_STEPS_IN_SPIRALS || (readable > 0 && next.labels.depth() > readable))
                && next.spirals();
    }

    private void closeLoop(WalkStep.Branch branch, WalkStep step, String cause) {
        branch.fate = WalkStep.Fate.LOOPED;
        loop = loop != null ? loop : new Ending(step, cause);
    }

    /** The end of the TTL is told only if nothing else is wrong. */
    private void lose(WalkStep step, String cause) {
        if (loss == null || (loss.cause().equals(TTL_ENDS) && !cause.equals(TTL_ENDS))) {
            loss = new Ending(step, cause);
        }
    }
}
