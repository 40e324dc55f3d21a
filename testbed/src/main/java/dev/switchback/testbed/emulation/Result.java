package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.measure.internal.ResultCsv;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What an emulation measured. Of several trials, the details are those of the most severe. Immutable.
 *
 * @param faults as they happened, each with its time
 * @param digest a hash of every packet event, the same for the same plan, settings and seed
 * @param durationMs how long the hosts sent
 * @param flows in the order of the plan's demands
 * @param arcs in the order of the network's arcs
 * @param assumptions the model's, as sentences; the first names the devices
 * @param warnings reasons to doubt this run's figures
 */
public record Result(
        Network network,
        List<Fault> faults,
        Summary summary,
        String digest,
        double durationMs,
        List<Event> timeline,
        List<FlowResult> flows,
        Delivery delivery,
        List<Snapshot> snapshots,
        List<ArcUse> arcs,
        List<Trial> trials,
        List<String> assumptions,
        List<String> warnings,
        Work work) {
    public Result {
        faults = List.copyOf(faults);
        timeline = List.copyOf(timeline);
        flows = List.copyOf(flows);
        snapshots = List.copyOf(snapshots);
        arcs = List.copyOf(arcs);
        trials = List.copyOf(trials);
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
    }

    /**
     * What one direction of a link carried over the whole run.
     *
     * @param controlBps the mean rate of BFD packets and notices
     * @param controlShare that rate over the link's unscaled capacity
     * @param longestQueueMs the longest that a frame waited, which is 0 without scaled traffic
     */
    public record ArcUse(long probes, double controlBps, double controlShare, long queueDrops, double longestQueueMs) {}

    /** One phase of BFD. */
    public record Trial(Summary summary, String digest) {}

    /**
     * What the trials cost together.
     *
     * @param packetHops how often a probe was sent onto a link
     * @param enginePasses how many frames the engines took, control packets included
     * @param runNs the time on the wall clock, without building the routers; the one figure that is not reproducible
     * @param frameBytes the most off-heap memory that frames in flight took
     */
    public record Work(long packetHops, long enginePasses, long runNs, long frameBytes) {}

    /** The faults' targets, as in {@code A:B + node=C}, or {@code intact}. */
    public String scenario() {
        String names = faults.stream().map(Fault::subject).distinct().collect(Collectors.joining(" + "));
        return names.isEmpty() ? "intact" : names;
    }

    /**
     * Writes {@code scenarios.csv}, with a row for each trial, and {@code flows.csv}.
     *
     * @param replay the command that repeats this run, for the rows
     */
    public void writeCsv(Path folder, String replay) {
        StringBuilder rows = new StringBuilder();
        for (int i = 0; i < trials.size(); i++) {
            String name = scenario() + (trials.size() > 1 ? " (trial " + (i + 1) + ")" : "");
            rows.append(ResultCsv.scenario(
                    name, trials.get(i).summary(), trials.get(i).digest(), replay));
        }
        ResultCsv.write(folder, rows.toString(), out -> ResultCsv.flows(scenario(), network, flows, out));
    }

    @Override
    public String toString() {
        return scenario() + ": " + summary;
    }
}
