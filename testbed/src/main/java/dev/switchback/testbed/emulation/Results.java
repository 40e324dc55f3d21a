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

/** Reads the books of a finished {@link Run}, and joins trials. */
final class Results {
    private static final int TRACED_FLOWS = 24;

    private Results() {}

    static Measured of(Run run, long runNs) {
        Setup setup = run.setup;
        Ledger ledger = run.ledger;
        long[] sent = new long[setup.flows.size()];
        Arrays.stream(run.fabric.stations).forEach(station -> station.source.copySent(sent));
        long steadyNs = Math.min(run.timeline.lastChangeNs() - ledger.originNs, run.durationNs - setup.roundNs);
        if (ledger.sawSporadicLoss()) {
            ledger.meter.allowForSporadicLoss();
        }
        List<FlowResult> flows = ledger.meter.finish(sent, steadyNs, run.durationNs, run.damage);
        Summary summary = Summaries.of(flows, ledger.dropped(), run.timeline.firstDetectionMs());
        if (summary.sent() != summary.delivered() + summary.lost()) {
            throw new IllegalStateException("the books do not balance: " + summary);
        }
        String digest = Digests.of(Arrays.stream(run.fabric.stations)
                .map(station -> Long.toHexString(station.digest()))
                .toList());
        List<Measured.ArcUse> arcs = IntStream.range(0, run.fabric.wires.length)
                .mapToObj(arc -> use(run, arc))
                .toList();
        long packetHops = arcs.stream().mapToLong(Measured.ArcUse::probes).sum();
        return new Measured(
                setup.plan.network(),
                run.applied,
                summary,
                digest,
                run.durationNs / 1e6,
                run.timeline.events(ledger.originNs),
                flows,
                ledger.meter.delivery(run.durationNs),
                ledger.census.snapshots(hardestHit(flows)),
                arcs,
                List.of(new Result.Trial(summary, digest)),
                Assumptions.of(setup, run.timeline.sawReplanning()),
                warnings(run, summary),
                new Measured.Work(packetHops, ledger.enginePasses, runNs, run.fabric.pool.bytes()));
    }

    /** The most severe trial's details, with the figures of all. */
    static Measured join(Measured severest, List<Result.Trial> trials, Measured.Work work) {
        return new Measured(
                severest.network(),
                severest.faults(),
                Summaries.worstOf(trials.stream().map(Result.Trial::summary).toList()),
                Digests.of(trials.stream().map(Result.Trial::digest).toList()),
                severest.durationMs(),
                severest.timeline(),
                severest.flows(),
                severest.delivery(),
                severest.snapshots(),
                severest.arcs(),
                trials,
                severest.assumptions(),
                severest.warnings(),
                work);
    }

    static Measured.Work add(Measured.Work a, Measured.Work b) {
        return new Measured.Work(
                a.packetHops() + b.packetHops(),
                a.enginePasses() + b.enginePasses(),
                a.runNs() + b.runNs(),
                Math.max(a.frameBytes(), b.frameBytes()));
    }

    private static Measured.ArcUse use(Run run, int arc) {
        Wire wire = run.fabric.wires[arc];
        if (wire == null) {
            return new Measured.ArcUse(0, 0, 0, 0, 0);
        }
        double controlBps = 8e9 * wire.controlBytes / run.fabric.nowNs();
        double share = controlBps / run.setup.plan.network().arc(arc).capacityBps();
        return new Measured.ArcUse(
                wire.probeFrames, controlBps, share, wire.queueDrops, Math.round(wire.longestWaitNs) / 1e6);
    }

    /** The worst flow of each of the worst demands; with none affected, the first flows. */
    private static List<Integer> hardestHit(List<FlowResult> flows) {
        List<Integer> affected = IntStream.range(0, flows.size())
                .filter(id -> flows.get(id).state() != FlowResult.State.UNAFFECTED)
                .boxed()
                .toList();
        Stream<Integer> ranked = affected.isEmpty()
                ? IntStream.range(0, flows.size()).boxed()
                : affected.stream().sorted(Comparator.comparing(flows::get, FlowResult.SEVERITY.reversed()));
        Set<Integer> demands = new HashSet<>();
        return ranked.filter(id -> demands.add(flows.get(id).flow().demand()))
                .limit(TRACED_FLOWS)
                .toList();
    }

    private static List<String> warnings(Run run, Summary summary) {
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
        if (run.isRecorded() && (run.timeline.sawReplanning() || run.setup.settings.probing.trafficScale() > 0)) {
            warnings.add("A replay of the capture has the plan's own tables and unscaled rate limits, and may differ.");
        }
        if (run.timeline.isTruncated()) {
            warnings.add("The timeline holds only " + Timeline.MOST_EVENTS + " of the routers' events.");
        }
        return warnings;
    }
}
