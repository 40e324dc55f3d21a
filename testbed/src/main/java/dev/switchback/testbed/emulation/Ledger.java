package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.testbed.internal.meter.Meter;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.DirectBuffer;

/** The books of one run: where every probe ended, and how long control packets take. */
final class Ledger {
    final Meter meter;
    final Census census;

    /** Frames on the wires, counted apart from the fates so that the two can be held against each other. */
    long probesInFlight;

    long enginePasses;
    long longestControlDelayNs;

    /** When the traffic starts on the routers' clocks, which start earlier to put BFD packets in flight. */
    long originNs = Agenda.NEVER;

    private final long[] fates = new long[Fate.NAMES.size()];
    private final int[] targets;

    /** When every BFD session has sent a packet. */
    private final long firstRoundNs;

    private long firstRoundInFlight;

    Ledger(Setup setup) {
        firstRoundNs = setup.bfdIntervalNs;
        meter = new Meter(setup.flows);
        census = new Census(setup.plan.network(), setup.flows, setup.roundNs);
        targets = setup.flows.stream().mapToInt(Flow::target).toArray();
    }

    /** Ends a probe that has left a router, unlabelled, toward its hosts. Returns its fate. */
    int leave(int node, long tag, DirectBuffer frame, int end, long nowNs) {
        int flow = Probe.flow(frame, end);
        if (targets[flow] != node) {
            return end(Fate.MISDELIVERED, node, tag, frame, end, nowNs);
        }
        meter.received(flow, Probe.sequence(frame, end), Probe.sentNs(frame, end), nowNs - originNs, Tags.route(tag));
        return end(Fate.DELIVERED, node, tag, frame, end, nowNs);
    }

    /** Ends the probe whose last byte is before {@code end}. Returns its fate. */
    int end(int fate, int node, long tag, DirectBuffer frame, int end, long nowNs) {
        fates[fate]++;
        if (Tags.marks(tag) != 0) {
            census.ended(
                    Tags.marks(tag), Probe.flow(frame, end), node, fate, nowNs - originNs - Probe.sentNs(frame, end));
        }
        return fate;
    }

    /** Ends a probe that its source could not hand to a dead router. */
    void unsent(int marks, int flow, int node) {
        fates[Fate.NODE_DOWN]++;
        if (marks != 0) {
            census.ended(marks, flow, node, Fate.NODE_DOWN, 0);
        }
    }

    void controlSent(long nowNs) {
        firstRoundInFlight += nowNs <= firstRoundNs ? 1 : 0;
    }

    void controlEnded(long tag, long nowNs) {
        firstRoundInFlight -= Tags.sentNs(tag) <= firstRoundNs ? 1 : 0;
        longestControlDelayNs = Math.max(longestControlDelayNs, nowNs - Tags.sentNs(tag));
    }

    /** Whether every BFD session's first packet has arrived. */
    boolean firstRoundLanded(long nowNs) {
        return nowNs > firstRoundNs && firstRoundInFlight == 0;
    }

    /** Whether probes were lost on paths that work. */
    boolean sawSporadicLoss() {
        return fates[Fate.LINK_LOSS] + fates[Fate.QUEUE_FULL] + fates[Fate.of(DropReason.RATE_LIMITED)] > 0;
    }

    Map<String, Long> dropped() {
        Map<String, Long> dropped = new TreeMap<>();
        for (int fate = Fate.DELIVERED + 1; fate < fates.length; fate++) {
            if (fates[fate] > 0) {
                dropped.merge(Fate.NAMES.get(fate), fates[fate], Long::sum);
            }
        }
        return dropped;
    }
}
