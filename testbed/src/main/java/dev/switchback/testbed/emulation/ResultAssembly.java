package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.internal.meter.Timeline;
import dev.switchback.testbed.internal.text.Digests;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds a result from the counters of a finished {@link TrialRun}, and joins the results of several trials. */
final class ResultAssembly {
    private static final int TRACED_FLOWS = 24;

    private ResultAssembly() {}

    static MeasuredResult of(TrialRun run, long runNs) {
        EmulationSetup setup = run.setup;
        PacketAccounts accounts = run.accounts;
        long[] sent = new long[setup.flows.size()];
        Arrays.stream(run.fabric.schedulers).forEach(scheduler -> scheduler.source.copySent(sent));
        long steadyNs = Math.min(run.timeline.lastChangeNs() - accounts.originNs, run.durationNs - setup.roundNs);
        if (accounts.sawSporadicLoss()) {
            accounts.meter.allowForSporadicLoss();
        }
        List<FlowResult> flows = accounts.meter.finish(sent, steadyNs, run.durationNs, run.faultState);
        Summary summary = Summaries.of(flows, accounts.dropped(), run.timeline.firstDetectionMs());
        if (summary.sent() != summary.delivered() + summary.lost()) {
            throw new IllegalStateException("the probes sent do not equal those delivered and dropped: " + summary);
        }
        String digest = Digests.of(Arrays.stream(run.fabric.schedulers)
                .map(scheduler -> Long.toHexString(scheduler.digest()))
                .toList());
        List<MeasuredResult.ArcUse> arcs = IntStream.range(0, run.fabric.wires.length)
                .mapToObj(arc -> use(run, arc))
                .toList();
        long packetHops = arcs.stream().mapToLong(MeasuredResult.ArcUse::probes).sum();
        long perPacket = Arrays.stream(run.fabric.schedulers)
                .mapToLong(scheduler -> scheduler.router.perPacket())
                .sum();
        return new MeasuredResult(
                setup.plan.network(),
                run.applied,
                summary,
                digest,
                run.durationNs / 1e6,
                run.timeline.events(accounts.originNs),
                flows,
                accounts.meter.delivery(run.durationNs),
                accounts.snapshotLog.snapshots(hardestHit(flows, summary)),
                arcs,
                List.of(new Result.Trial(summary, digest)),
                Assumptions.of(setup, run.timeline.sawReplanning()),
                warnings(run, summary),
                new MeasuredResult.Work(packetHops, accounts.enginePasses, runNs, run.fabric.pool.bytes(), perPacket),
                setup.walks);
    }

    /** The most severe trial's details, with the figures of all. */
    static MeasuredResult join(MeasuredResult worst, List<Result.Trial> trials, MeasuredResult.Work work) {
        return new MeasuredResult(
                worst.network(),
                worst.faults(),
                Summaries.worstOf(trials.stream().map(Result.Trial::summary).toList()),
                Digests.of(trials.stream().map(Result.Trial::digest).toList()),
                worst.durationMs(),
                worst.timeline(),
                worst.flows(),
                worst.delivery(),
                worst.snapshots(),
                worst.arcs(),
                trials,
                worst.assumptions(),
                worst.warnings(),
                work,
                worst.walks());
    }

    static MeasuredResult.Work add(MeasuredResult.Work a, MeasuredResult.Work b) {
        return new MeasuredResult.Work(
                a.packetHops() + b.packetHops(),
                a.enginePasses() + b.enginePasses(),
                a.runNs() + b.runNs(),
                Math.max(a.frameBytes(), b.frameBytes()),
                a.perPacket() + b.perPacket());
    }

    private static MeasuredResult.ArcUse use(TrialRun run, int arc) {
        EmulatedWire wire = run.fabric.wires[arc];
        if (wire == null) {
            return new MeasuredResult.ArcUse(0, 0, 0, 0, 0);
        }
        double controlBps = 8e9 * wire.controlBytes / run.fabric.nowNs();
        double share = controlBps / run.setup.plan.network().arc(arc).capacityBps();
        return new MeasuredResult.ArcUse(
                wire.probeFrames, controlBps, share, wire.queueDrops, Math.round(wire.longestWaitNs) / 1e6);
    }

    /** The worst flow of each of the worst demands; with none affected, the first flows. */
    private static List<Integer> hardestHit(List<FlowResult> flows, Summary summary) {
        // The gap of a flow that sends too rarely to be timed is no outage, and must not outrank the worst one.
        Comparator<FlowResult> worstFirst = Comparator.comparing((FlowResult flow) ->
                        flow.state() != FlowResult.State.UNRECOVERED && flow.outageMs() > summary.worstOutageMs())
                .thenComparing(FlowResult.SEVERITY.reversed());
        List<Integer> affected = IntStream.range(0, flows.size())
                .filter(id -> flows.get(id).state() != FlowResult.State.UNAFFECTED)
                .boxed()
                .toList();
        Stream<Integer> ranked = affected.isEmpty()
                ? IntStream.range(0, flows.size()).boxed()
                : affected.stream().sorted(Comparator.comparing(flows::get, worstFirst));
        Set<Integer> demands = new HashSet<>();
        return ranked.filter(id -> demands.add(flows.get(id).flow().demand()))
                .limit(TRACED_FLOWS)
                .toList();
    }

    private static List<String> warnings(TrialRun run, Summary summary) {
        List<String> warnings = new ArrayList<>(run.warnings);
        if (summary.flows() == 0) {
            warnings.add("The plan carries no demand, so no outage can show.");
        }
        if (run.cutShort && summary.unrecoveredDemands() > 0) {
            warnings.add(
                    "The traffic ended before the network had settled, so unrecovered demands may yet recover. Raise --duration, or leave it out.");
        }
        if (summary.untimedFlows() > 0) {
            warnings.add(summary.untimedFlows() + " flows lost frames but send too rarely to time an outage, and count"
                    + " only in flows.csv. Let them send more often, or for longer.");
        }
        if (run.isRecorded() && (run.timeline.sawReplanning() || run.setup.settings.probeSettings.trafficScale() > 0)) {
            warnings.add("A replay of the capture has the plan's own tables and unscaled rate limits, and may differ.");
        }
        if (run.timeline.isTruncated()) {
            warnings.add("The timeline holds only " + Timeline.MAX_EVENTS + " of the routers' events.");
        }
        return warnings;
    }
}
