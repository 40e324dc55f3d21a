package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Takes snapshots of a finished run, from its trains. Their times are those at which the probes were sent. */
final class Snapshots {
    private static final int TRACED_FLOWS = 24;
    private static final int MAX_CHANGES = 256;

    private final TrainLog paths;
    private final Members members;
    private final List<List<Train>> traced;
    private final double[] untouchedBps;

    /** {@code affected} are the run's own flows that lost probes or moved. */
    Snapshots(Network network, TrainLog paths, List<FlowResult> affected) {
        this.paths = paths;
        members = new Members(network);
        untouchedBps = new double[network.arcCount()];
        paths.untouched().forEach(id -> paths.intact().addLoad(id, untouchedBps));
        Set<Integer> demands = new HashSet<>();
        traced = (affected.isEmpty() ? paths.intact().flows.stream() : hardestHitFirst(affected))
                .filter(flow -> demands.add(flow.demand()))
                .limit(TRACED_FLOWS)
                .map(paths::trainsOf)
                .toList();
    }

    /** Before the faults, before the first repair if there is one, and at the end. */
    List<Snapshot> stages(EmulationSetup setup, List<Fault> faults, long durationNs) {
        List<Snapshot> stages = new ArrayList<>(List.of(at("before", 0)));
        long warmNs = setup.warmNs();
        faults.stream()
                .filter(Fault::repair)
                .findFirst()
                .filter(repair -> repair.timeNs() > warmNs)
                .ifPresent(repair -> {
                    long lastFaultNs = faults.stream()
                            .mapToLong(Fault::timeNs)
                            .filter(timeNs -> timeNs < repair.timeNs())
                            .reduce(warmNs, Math::max);
                    // Probes sent then have crossed the network by the time of the repair, even on a detour.
                    stages.add(at("failed", Math.max(lastFaultNs, repair.timeNs() - 2 * warmNs)));
                });
        stages.add(at("after", Math.max(0, durationNs - setup.roundNs)));
        return List.copyOf(stages);
    }

    /** At each change of a traced flow, and at the last change of any flow after each fault or repair. */
    List<Snapshot> changes(List<Fault> faults, long durationNs) {
        NavigableSet<Long> timesNs = new TreeSet<>(List.of(0L));
        traced.forEach(trains -> trains.forEach(train -> timesNs.add(train.fromNs())));
        NavigableSet<Long> allNs = new TreeSet<>(timesNs);
        paths.trains().forEach(trains -> trains.forEach(train -> allNs.add(train.fromNs())));
        LongStream.concat(faults.stream().mapToLong(Fault::timeNs), LongStream.of(durationNs))
                .forEach(timeNs -> timesNs.add(Objects.requireNonNullElse(allNs.lower(timeNs), 0L)));
        List<Long> kept = new ArrayList<>(timesNs.headSet(durationNs));
        if (kept.size() > MAX_CHANGES) {
            kept.subList(MAX_CHANGES / 2, kept.size() - MAX_CHANGES / 2).clear();
        }
        return kept.stream().map(timeNs -> at("change", timeNs)).toList();
    }

    private Snapshot at(String name, long timeNs) {
        double[] loadsBps = untouchedBps.clone();
        for (List<Train> trains : paths.trains()) {
            for (Passage at = Train.at(trains, timeNs).end(); at.before != null; at = at.before) {
                loadsBps[members.arcOf(at.inArc)] += at.flow.rateBps();
            }
        }
        return new Snapshot(
                name,
                timeNs / 1e6,
                Arrays.stream(loadsBps).boxed().toList(),
                traced.stream()
                        .map(trains -> Train.at(trains, timeNs).trace(members))
                        .toList());
    }

    /** Those that never came back, by their lost traffic; then by outage, the flows too slow to time one last. */
    private static Stream<Flow> hardestHitFirst(List<FlowResult> affected) {
        Stream<FlowResult> unrecovered = affected.stream()
                .filter(flow -> flow.state() == FlowResult.State.UNRECOVERED)
                .sorted(Comparator.comparingDouble(
                                (FlowResult flow) -> flow.flow().rateBps() * flow.lossOverRateMs())
                        .reversed());
        Stream<FlowResult> others = Stream.of(Summaries.timed(affected), affected)
                .flatMap(flows -> flows.stream().sorted(FlowResult.SEVERITY.reversed()));
        return Stream.concat(unrecovered, others).map(FlowResult::flow);
    }
}
