package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Signal;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The links that are dead in one scenario, and so the signals that are down. It can note every link that an answer
 * rested on: a walk must be repeated only in the scenarios that kill one of those. For one thread.
 */
final class ScenarioSignals {
    private final Network network;
    private final List<TableIndex> routers;
    private final Phase phase;
    private final BitSet dead;
    private final Map<Integer, BitSet> informed = new HashMap<>();
    private final Map<Integer, BitSet> sessionsDown = new HashMap<>();
    private List<Scenario.Member> deadMembers = List.of();
    private BitSet darkArcs = new BitSet();
    private BitSet sparedArcs = new BitSet();
    private @Nullable Tracker tracker;

    /** Hears what the answers rested on. */
    interface Tracker {
        void link(int link);

        void session(int node, int signal);
    }

    ScenarioSignals(Network network, List<TableIndex> routers, Phase phase, BitSet dead) {
        this.network = network;
        this.routers = routers;
        this.phase = phase;
        this.dead = dead;
    }

    void setTracker(@Nullable Tracker next) {
        tracker = next;
    }

    /** Says which arcs of the dead links bring no light, and which still carry frames. */
    void setManner(BitSet dark, BitSet spared) {
        darkArcs = dark;
        sparedArcs = spared;
    }

    /** Whether the frames that a router sends onto a link are lost. */
    boolean losesFrames(int node, int link) {
        return isDead(link) && !sparedArcs.get(network.arcFrom(node, link));
    }

    void setDeadMembers(List<Scenario.Member> members) {
        deadMembers = members;
    }

    /** Whether a next hop is on a member of a bundle that is dead by itself. */
    boolean isOnDeadMember(int node, int nextHop) {
        if (deadMembers.isEmpty()) {
            return false;
        }
        TableIndex router = routers.get(node);
        int place = Members.placeOf(
                router.tables, router.tables.nextHops().get(nextHop).port());
        return deadMembers.contains(new Scenario.Member(router.linkOf(nextHop), place + 1));
    }

    void takeDownSession(int node, int signal) {
        sessionsDown.computeIfAbsent(node, unused -> new BitSet()).set(signal);
    }

    boolean isDead(int link) {
        if (link == RouterTables.NONE) {
            return false;
        }
        if (tracker != null) {
            tracker.link(link);
        }
        return dead.get(link);
    }

    boolean isDown(int node, int signalIndex) {
        if (signalIndex == RouterTables.NONE) {
            return false;
        }
        TableIndex router = routers.get(node);
        Signal signal = router.tables.signals().get(signalIndex);
        if (signal.source() instanceof Signal.LinkBfd bfd) {
            return isDead(router.linkOf(bfd.nextHop())) || isOnDeadMember(node, bfd.nextHop());
        }
        if (signal.source() instanceof Signal.Carrier carrier) {
            return isDark(node, router.tables.ports().get(carrier.port()).link());
        }
        if (signal.source() instanceof Signal.Notice notice) {
            return isDead(notice.link())
                    && (phase == Phase.SETTLED || signal.holdOffNs() == 0)
                    && informed.computeIfAbsent(notice.link(), this::whoLearnsOf)
                            .get(node);
        }
        if (signal.source() instanceof Signal.PathBfd) {
            if (tracker != null) {
                tracker.session(node, signalIndex);
            }
            BitSet down = sessionsDown.get(node);
            return down != null && down.get(signalIndex);
        }
        return false;
    }

    private boolean isDark(int node, int link) {
        return isDead(link) && darkArcs.get(Network.opposite(network.arcFrom(node, link)));
    }

    private BitSet whoLearnsOf(int link) {
        BitSet nodes = new BitSet();
        for (int end : new int[] {network.from(2 * link), network.to(2 * link)}) {
            TableIndex router = routers.get(end);
            boolean watches = router.tables.signals().stream()
                    .anyMatch(signal ->
                            signal.source() instanceof Signal.LinkBfd bfd && router.linkOf(bfd.nextHop()) == link);
            if (watches || darkArcs.get(Network.opposite(network.arcFrom(end, link)))) {
                nodes.or(reachedFrom(end, phase == Phase.LOCAL ? 0 : router.tables.noticeHops()));
            }
        }
        return nodes;
    }

    /** Notices pass every router, even one that carries no transit. */
    private BitSet reachedFrom(int origin, int hops) {
        BitSet nodes = new BitSet();
        nodes.set(origin);
        int[] queue = new int[routers.size()];
        int[] distances = new int[queue.length];
        queue[0] = origin;
        for (int head = 0, tail = 1; head < tail && distances[head] < hops; head++) {
            for (int i = 0; i < network.degree(queue[head]); i++) {
                int arc = network.arcOut(queue[head], i);
                if (!dead.get(Network.linkOf(arc)) && !nodes.get(network.to(arc))) {
                    nodes.set(network.to(arc));
                    distances[tail] = distances[head] + 1;
                    queue[tail++] = network.to(arc);
                }
            }
        }
        return nodes;
    }
}
