package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.FlowMeter;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** Counts the probes of a run's trains, and shows those that arrive to the same meter that single probes go to. */
final class TrainMeter {
    private final FlowMeter meter;
    private final long durationNs;
    private final long[] fates = new long[ProbeFate.NAMES.size()];
    private final PriorityQueue<Arrivals> arriving =
            new PriorityQueue<>(Comparator.comparingLong(Arrivals::nextNs).thenComparingLong(Arrivals::first));
    private long outcomeHash;
    private long packetHops;
    private long perPacket;
    private long looped;

    /** The probes of a train that have yet to arrive, from {@code first} up to but not including {@code end}. */
    private record Arrivals(Train train, long first, long end, long nextNs) {}

    private TrainMeter(FlowMeter meter, long durationNs) {
        this.meter = meter;
        this.durationNs = durationNs;
    }

    static ProbeOutcomes measure(TrialRun run, TrainLog paths) {
        long durationNs = run.durationNs;
        TrainMeter counts = new TrainMeter(new FlowMeter(paths.flows(), run.history), durationNs);
        long[] sent = new long[paths.flows().size()];
        for (int id = 0; id < sent.length; id++) {
            sent[id] = Train.sentBefore(paths.flows().get(id), durationNs);
            counts.count(id, paths.flows().get(id), paths.trains().get(id));
        }
        List<FlowResult> results = counts.meter.finish(sent, run.steadyNs(), durationNs);
        IntactPaths intact = paths.intact();
        IntactPaths.Totals rest =
                intact.totals(durationNs).plus(intact.totals(paths.touched().stream(), durationNs), -1);
        Summary summary = Summaries.withUnaffected(
                Summaries.of(results, ProbeFate.dropped(counts.fates), run.timeline.firstDetectionMs(), counts.looped),
                intact.flows.size() - paths.touched().cardinality(),
                rest.sent(),
                run.setup.settings.probeSettings.intervalNs());
        return new ProbeOutcomes(
                summary,
                ProbeOutcomes.affectedOf(results),
                () -> Stream.concat(
                                results.stream(), paths.untouched().mapToObj(id -> intact.unaffected(id, durationNs)))
                        .sorted(Comparator.comparing(FlowResult::flow, FlowLists.BY_DEMAND))
                        .toList(),
                counts.meter.delivery(durationNs, run.setup.totalBps),
                counts.outcomeHash + rest.digest(),
                counts.packetHops + rest.hops(),
                counts.perPacket + rest.perPacket());
    }

    private void count(int id, Flow flow, List<Train> trains) {
        long identity = OutcomeHash.identity(flow);
        for (Train train : trains) {
            long first = Train.sentBefore(flow, Math.min(durationNs, train.fromNs()));
            long end = Train.sentBefore(flow, Math.min(durationNs, train.untilNs()));
            fates[train.fate()] += end - first;
            packetHops += (end - first) * train.hops();
            perPacket += (end - first) * train.perPacket();
            looped += train.end().hasLooped() ? end - first : 0;
            outcomeHash += OutcomeHash.outcome(identity, train.fate(), train.route(), train.end().ageNs)
                    * OutcomeHash.weight(first, end);
            if (train.delivered()) {
                expect(flow, train, first, end);
            }
        }
        // A train on a shorter path overtakes the one before it, so their probes arrive in turns.
        while (!arriving.isEmpty()) {
            Arrivals next = arriving.remove();
            long count = next.end() - next.first();
            if (!arriving.isEmpty()) {
                count = Math.min(count, Math.max(1, (arriving.peek().nextNs() - next.nextNs()) / flow.intervalNs()));
            }
            long ageNs = next.train().end().ageNs;
            meter.receivedTrain(
                    id,
                    next.first(),
                    count,
                    next.nextNs() - ageNs,
                    next.nextNs(),
                    next.train().route());
            expect(flow, next.train(), next.first() + count, next.end());
        }
    }

    private void expect(Flow flow, Train train, long first, long end) {
        if (first < end) {
            arriving.add(
                    new Arrivals(train, first, end, flow.phaseNs() + first * flow.intervalNs() + train.end().ageNs));
        }
    }
}
