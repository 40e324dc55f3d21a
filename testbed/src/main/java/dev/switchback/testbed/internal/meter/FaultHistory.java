package dev.switchback.testbed.internal.meter;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.Components;
import dev.switchback.testbed.fault.Fault;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The faults and repairs of one run, with what they left connected. Times run from the start of the traffic. For one thread. */
public final class FaultHistory {
    /** In place of a time: it did not happen. */
    static final long NEVER = Long.MAX_VALUE;

    private static final long USUAL_RESTART_NS = 2_000_000_000;

    /** The longest that a probe takes through the intact network. */
    final long pathNs;

    private final long restartNs;
    private final Network network;
    private final FaultState state;
    private final NavigableSet<Long> faultsNs = new TreeSet<>();
    private final NavigableSet<Long> repairsNs = new TreeSet<>();
    private final NavigableMap<Long, BitSet> cutLinks = new TreeMap<>();
    private final Map<BitSet, Components> components = new HashMap<>();
    private final Map<Integer, List<Downtime>> downtimes = new HashMap<>();

    /** When a router died, and when it was repaired or {@link #NEVER}. */
    record Downtime(long fromNs, long untilNs) {}

    /** For a network whose links take no time, and whose routers have no long timers. */
    public FaultHistory(Network network) {
        this(network, 0, USUAL_RESTART_NS);
    }

    /** {@code restartNs} is the longest that a repaired router may need before it carries traffic. */
    public FaultHistory(Network network, long pathNs, long restartNs) {
        this.network = network;
        this.pathNs = pathNs;
        this.restartNs = restartNs;
        state = new FaultState(network);
    }

    /** Adds a fault or a repair that is no earlier than the last. */
    public void add(Fault fault) {
        state.apply(fault);
        (fault.repair() ? repairsNs : faultsNs).add(fault.timeNs());
        cutLinks.put(fault.timeNs(), state.cutLinks());
        for (int node : fault.target().nodes()) {
            List<Downtime> own = downtimes.computeIfAbsent(node, unused -> new ArrayList<>());
            int last = own.size() - 1;
            if (fault.repair()) {
                own.set(last, new Downtime(own.get(last).fromNs(), fault.timeNs()));
            } else if (last < 0 || own.get(last).untilNs() != NEVER) {
                own.add(new Downtime(fault.timeNs(), NEVER));
            }
        }
    }

    /** Whether, in the end, some link loses a part of its frames. */
    public boolean endsLossy() {
        return state.isLossy();
    }

    boolean endsDead(int node) {
        return state.isDead(node);
    }

    /** The time of the last fault up to a time, or {@link Long#MIN_VALUE}. */
    long lastFaultNs(long untilNs) {
        return Objects.requireNonNullElse(faultsNs.floor(untilNs), Long.MIN_VALUE);
    }

    long lastRepairNs(long untilNs) {
        return Objects.requireNonNullElse(repairsNs.floor(untilNs), Long.MIN_VALUE);
    }

    /** Since when no path has joined two routers, or {@link #NEVER} if one does in the end. */
    long partitionedSinceNs(int source, int target) {
        long sinceNs = NEVER;
        for (Map.Entry<Long, BitSet> step : cutLinks.descendingMap().entrySet()) {
            if (components
                    .computeIfAbsent(step.getValue(), cut -> new Components(network, cut))
                    .joins(source, target)) {
                break;
            }
            sinceNs = step.getKey();
        }
        return sinceNs;
    }

    /**
     * From when to when a router was dead or restarting within a span of time, or null if it was not. A restart stops
     * being an explanation as soon as something else fails.
     */
    @Nullable
    Downtime downtime(int node, long fromNs, long untilNs) {
        Downtime all = null;
        for (Downtime down : downtimes.getOrDefault(node, List.of())) {
            boolean restarting = fromNs - restartNs < down.untilNs() && lastFaultNs(untilNs) < down.untilNs();
            if (down.fromNs() <= untilNs && (down.untilNs() > fromNs || restarting)) {
                all = new Downtime(all == null ? down.fromNs() : all.fromNs(), down.untilNs());
            }
        }
        return all;
    }

    /** From when a router's restart no longer explains a gap that goes on until a time; {@link #NEVER} if it explains it all. */
    long restartOverNs(Downtime down, long untilNs) {
        boolean otherCause = Math.max(lastFaultNs(untilNs), lastRepairNs(untilNs)) > down.untilNs();
        return otherCause ? down.untilNs() + restartNs : NEVER;
    }
}
