package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.testbed.internal.meter.FlowMeter;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** Counts how every probe of one run ended, and measures how long control packets take. */
final class PacketAccounts {
    final FlowMeter meter;
    final SnapshotLog snapshotLog;

    /** The probes on the links. They are counted apart from the fates, so that each count checks the other. */
    long probesInFlight;

    long enginePasses;
    long longestControlDelayNs;

    /** When the traffic starts on the routers' clocks, which start earlier to put BFD packets in flight. */
    long originNs = EventSchedule.NEVER;

    private final long[] fates = new long[ProbeFate.NAMES.size()];
    private final int[] targets;

    /** When every BFD session has sent a packet. */
    private final long firstRoundNs;

    private long firstRoundInFlight;

    PacketAccounts(EmulationSetup setup) {
        firstRoundNs = setup.bfdIntervalNs;
        meter = new FlowMeter(setup.flows);
        snapshotLog = new SnapshotLog(setup.plan.network(), setup.flows, setup.roundNs);
        targets = setup.flows.stream().mapToInt(Flow::target).toArray();
    }

    /** Ends a probe that has left a router, unlabelled, toward its hosts. Returns its fate. */
    int leave(int node, long tag, DirectBuffer frame, int end, long nowNs) {
        int flow = Probe.flow(frame, end);
        if (targets[flow] != node) {
            return end(ProbeFate.MISDELIVERED, node, tag, frame, end, nowNs);
        }
        meter.received(
                flow, Probe.sequence(frame, end), Probe.sentNs(frame, end), nowNs - originNs, FrameTags.route(tag));
        return end(ProbeFate.DELIVERED, node, tag, frame, end, nowNs);
    }

    /** Ends the probe whose last byte is before {@code end}. Returns its fate. */
    int end(int fate, int node, long tag, DirectBuffer frame, int end, long nowNs) {
        fates[fate]++;
        if (FrameTags.marks(tag) != 0) {
            snapshotLog.ended(
                    FrameTags.marks(tag),
                    Probe.flow(frame, end),
                    node,
                    fate,
                    nowNs - originNs - Probe.sentNs(frame, end));
        }
        return fate;
    }

    /** Ends a probe that its source could not hand to a dead router. */
    void unsent(int marks, int flow, int node) {
        fates[ProbeFate.NODE_DOWN]++;
        if (marks != 0) {
            snapshotLog.ended(marks, flow, node, ProbeFate.NODE_DOWN, 0);
        }
    }

    void controlSent(long nowNs) {
        firstRoundInFlight += nowNs <= firstRoundNs ? 1 : 0;
    }

    void controlEnded(long tag, long nowNs) {
        firstRoundInFlight -= FrameTags.sentNs(tag) <= firstRoundNs ? 1 : 0;
        longestControlDelayNs = Math.max(longestControlDelayNs, nowNs - FrameTags.sentNs(tag));
    }

    /** Whether every BFD session's first packet has arrived. */
    boolean firstRoundArrived(long nowNs) {
        return nowNs > firstRoundNs && firstRoundInFlight == 0;
    }

    /** Whether probes were lost on paths that work. */
    boolean sawSporadicLoss() {
        return fates[ProbeFate.LINK_LOSS] + fates[ProbeFate.QUEUE_FULL] + fates[ProbeFate.of(DropReason.RATE_LIMITED)]
                > 0;
    }

    Map<String, Long> dropped() {
        Map<String, Long> dropped = new TreeMap<>();
        for (int fate = ProbeFate.DELIVERED + 1; fate < fates.length; fate++) {
            if (fates[fate] > 0) {
                dropped.merge(ProbeFate.NAMES.get(fate), fates[fate], Long::sum);
            }
        }
        return dropped;
    }
}
