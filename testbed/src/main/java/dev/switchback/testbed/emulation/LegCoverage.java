package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Plan;
import dev.switchback.forwarding.Explanation;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.LongHashSet;

/**
 * Finds a flow for every leg that a demand can reach, so that a few flows cannot miss a black hole by luck. It tries the
 * demand's further UDP ports through the real engines, which say what other legs each group is using, and keeps a flow
 * if it takes a leg that none before it took.
 */
final class LegCoverage {
    /** The flows that were found, which stand for no traffic. */
    final List<Flow> found = new ArrayList<>();

    private final EmulationSetup setup;
    private final Tracer tracer;
    private final List<Flow> known;
    private final Map<Integer, List<Flow>> foundByDemand = new HashMap<>();
    private final Map<Integer, Set<GroupLeg>> unreached = new HashMap<>();
    private final Map<Integer, Flow> suspects = new TreeMap<>();
    private final LongHashSet examined = new LongHashSet();
    private final ExpandableArrayBuffer frame = new ExpandableArrayBuffer();
    private final Set<GroupLeg> taken = new HashSet<>();
    private final Set<GroupLeg> wanted = new HashSet<>();
    private final Set<Long> routes = new HashSet<>();

    /** An engine's group belongs to one router, and is compared by identity. */
    private record GroupLeg(dev.switchback.forwarding.Group group, int leg) {}

    /** {@code known} are the flows that are sent anyway, ordered by {@link FlowLists#BY_DEMAND}. */
    LegCoverage(EmulationSetup setup, Tracer tracer, List<Flow> known) {
        this.setup = setup;
        this.tracer = tracer;
        this.known = known;
    }

    /** Whether any group of a plan may use two legs at once. */
    static boolean isNeeded(Plan plan) {
        return plan.routers().stream()
                .flatMap(tables -> tables.groups().stream())
                .anyMatch(group -> group.members().stream()
                                .map(Group.Member::tier)
                                .distinct()
                                .count()
                        < group.members().size());
    }

    /** Whether a router's change may give traffic to a new leg although no flow moves. */
    boolean mayReweigh(int node) {
        return setup.mayReweigh.get(node);
    }

    /** The flow's demand is to be searched. */
    void suspect(Flow flow) {
        suspects.putIfAbsent(flow.demand(), flow);
    }

    /** The same, if a router has more than one leg for it. */
    void suspectIfSplit(Flow flow, int node, Supplier<List<Explanation.Choice>> choices) {
        if (!suspects.containsKey(flow.demand())
                && examined.add((long) flow.demand() << 32 | node)
                && choices.get().stream().anyMatch(choice -> !choice.otherLegs().isEmpty())) {
            suspect(flow);
        }
    }

    /** Searches the suspected demands, in the routers as they are now, and shows each new flow to {@code sender}. */
    void run(Consumer<Flow> sender) {
        suspects.values().forEach(flow -> search(flow, sender));
        suspects.clear();
        examined.clear();
    }

    /** How many demands have a leg that no flow could be found for. */
    int demandsWithUnreachedLegs() {
        return unreached.size();
    }

    private void search(Flow any, Consumer<Flow> sender) {
        int demand = any.demand();
        taken.clear();
        wanted.clear();
        routes.clear();
        taken.addAll(unreached.getOrDefault(demand, Set.of()));
        routes.add(trace(any, true));
        if (wanted.isEmpty()) {
            return;
        }
        int near = FlowLists.indexOf(known, any);
        int id = near >= 0 ? near : -near - 1;
        while (id > 0 && known.get(id - 1).demand() == demand) {
            id--;
        }
        for (; id < known.size() && known.get(id).demand() == demand; id++) {
            takesNewLeg(known.get(id));
        }
        foundByDemand.getOrDefault(demand, List.of()).forEach(this::takesNewLeg);
        Iterator<Flow> candidates = setup.settings.probeSettings.furtherFlows(
                demand, setup.plan.demands().get(demand));
        while (!wanted.isEmpty() && candidates.hasNext()) {
            Flow candidate = candidates.next();
            if (takesNewLeg(candidate)) {
                found.add(candidate);
                foundByDemand
                        .computeIfAbsent(demand, unused -> new ArrayList<>())
                        .add(candidate);
                sender.accept(candidate);
            }
        }
        if (!wanted.isEmpty()) {
            unreached.computeIfAbsent(demand, unused -> new HashSet<>()).addAll(wanted);
        }
    }

    /** Explaining is slow, so only a flow with a new route is explained. */
    private boolean takesNewLeg(Flow flow) {
        if (wanted.isEmpty() || !routes.add(trace(flow, false))) {
            return false;
        }
        int before = taken.size();
        trace(flow, true);
        return taken.size() > before;
    }

    /** Returns a hash of the flow's arcs and labels. */
    private long trace(Flow flow, boolean explain) {
        frame.putBytes(0, tracer.wiring.frame(flow));
        int length = Probe.BYTES;
        int node = flow.source();
        int inArc = Wiring.NO_ARC;
        long route = 0;
        while (true) {
            if (explain) {
                tracer.choices(node, inArc, frame, 0, length).forEach(this::note);
            }
            tracer.pass(node, inArc, flow.target(), frame, 0, length);
            if (tracer.fate != ProbeFate.NONE) {
                return OutcomeHash.mix(route, tracer.fate);
            }
            inArc = tracer.arc;
            node = tracer.wiring.to(inArc);
            length = tracer.length();
            frame.putBytes(0, tracer.buffer(), tracer.offset(), length);
            route = LabelStacks.hash(FrameTags.crossed(route, inArc), frame, 0, length);
        }
    }

    private void note(Explanation.Choice choice) {
        if (choice.otherLegs().isEmpty()) {
            return;
        }
        GroupLeg own = new GroupLeg(choice.group(), choice.leg());
        taken.add(own);
        wanted.remove(own);
        for (int leg : choice.otherLegs()) {
            GroupLeg other = new GroupLeg(choice.group(), leg);
            if (!taken.contains(other)) {
                wanted.add(other);
            }
        }
    }
}
