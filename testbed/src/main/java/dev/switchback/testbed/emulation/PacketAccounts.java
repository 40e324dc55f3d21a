package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.testbed.internal.meter.FaultHistory;
import dev.switchback.testbed.internal.meter.FlowMeter;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;

/** Counts how every probe of one run ended, if they are sent one by one, and measures how long control packets take. */
final class PacketAccounts {
    /** A flow that meets a full queue this close to the end has not recovered. */
    private static final long CONGESTION_WINDOW_NS = 100_000_000;

    /** The probes on the links. They are counted apart from the fates, so that each count checks the other. */
    long probesInFlight;

    long enginePasses;
    long longestControlDelayNs;

    /** When the traffic starts on the routers' clocks, which start earlier to put BFD packets in flight. */
    long originNs = EventSchedule.NEVER;

    final MicroloopCounter loops = new MicroloopCounter();

    private final FlowMeter meter;
    private final SimultaneousArrivals arrivals;
    private final long[] fates = new long[ProbeFate.NAMES.size()];
    private final int[] targets;
    private final long[] identities;
    private final long[] lastQueueDropsNs;

    /** When every BFD session has sent a packet. */
    private final long firstRoundNs;

    private long firstRoundInFlight;
    private long outcomeHash;

    PacketAccounts(EmulationSetup setup, List<Flow> flows, FaultHistory history) {
        firstRoundNs = setup.bfdIntervalNs;
        meter = new FlowMeter(flows, history);
        arrivals = new SimultaneousArrivals(meter);
        targets = flows.stream().mapToInt(Flow::target).toArray();
        identities = flows.stream().mapToLong(OutcomeHash::identity).toArray();
        lastQueueDropsNs = new long[flows.size()];
        Arrays.fill(lastQueueDropsNs, Long.MIN_VALUE);
    }

    /** Ends a probe that has left a router, unlabelled, toward its hosts. */
    void leave(int node, long route, DirectBuffer frame, int end, long nowNs) {
        int flow = Probe.flow(frame, end);
        if (targets[flow] == node) {
            arrivals.add(flow, Probe.sequence(frame, end), Probe.sentNs(frame, end), nowNs - originNs, route);
        }
        end(targets[flow] == node ? ProbeFate.DELIVERED : ProbeFate.MISDELIVERED, route, frame, end, nowNs);
    }

    /** Ends the probe whose last byte is before {@code end}. */
    void end(int fate, long route, DirectBuffer frame, int end, long nowNs) {
        int flow = Probe.flow(frame, end);
        if (fate == ProbeFate.QUEUE_FULL) {
            lastQueueDropsNs[flow] = Probe.sentNs(frame, end);
        }
        count(flow, Probe.sequence(frame, end), fate, route, nowNs - originNs - Probe.sentNs(frame, end));
    }

    /** Ends a probe that its source could not hand to a dead router. */
    void unsent(int flow, long sequence) {
        count(flow, sequence, ProbeFate.NODE_DOWN, FrameTags.NEW_PROBE, 0);
    }

    /** What tells a frame from all others, whichever other frames are sent. */
    long identity(long tag, DirectBuffer frame, int end) {
        return FrameTags.isControl(tag)
                ? OutcomeHash.mix(
                        OutcomeHash.mix(tag, frame.getLong(end - 3 * Long.BYTES, ByteOrder.BIG_ENDIAN)),
                        frame.getLong(end - 2 * Long.BYTES, ByteOrder.BIG_ENDIAN))
                : OutcomeHash.mix(identities[Probe.flow(frame, end)] + tag, Probe.sequence(frame, end));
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

    /** Ends the measurement, once nothing is in flight. */
    ProbeOutcomes measure(TrialRun run) {
        arrivals.flush();
        long[] sent = new long[targets.length];
        Arrays.stream(run.fabric.schedulers).forEach(scheduler -> scheduler.source.copySent(sent));
        if (fates[ProbeFate.LINK_LOSS] + fates[ProbeFate.QUEUE_FULL] + fates[ProbeFate.of(DropReason.RATE_LIMITED)]
                > 0) {
            meter.allowForSporadicLoss();
        }
        long lateNs = Math.max(run.steadyNs(), run.durationNs - CONGESTION_WINDOW_NS);
        IntStream.range(0, sent.length)
                .filter(flow -> lastQueueDropsNs[flow] >= lateNs)
                .forEach(meter::stillCongested);
        List<FlowResult> flows = List.copyOf(meter.finish(sent, run.steadyNs(), run.durationNs));
        return new ProbeOutcomes(
                Summaries.of(flows, ProbeFate.dropped(fates), run.timeline.firstDetectionMs(), loops.count()),
                ProbeOutcomes.affectedOf(flows),
                () -> flows,
                meter.delivery(run.durationNs, run.setup.totalBps),
                outcomeHash,
                Arrays.stream(run.fabric.wires)
                        .filter(Objects::nonNull)
                        .mapToLong(wire -> wire.probeFrames)
                        .sum(),
                0);
    }

    private void count(int flow, long sequence, int fate, long route, long ageNs) {
        fates[fate]++;
        outcomeHash +=
                OutcomeHash.outcome(identities[flow], fate, route, ageNs) * OutcomeHash.weight(sequence, sequence + 1);
    }
}
