package dev.switchback.testbed.internal.meter;

import dev.switchback.control.internal.csv.Csv;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.PendingFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The lines of {@code scenarios.csv} and {@code flows.csv}. */
public final class ResultCsv {
    public static final String SCENARIOS = "scenarios.csv";
    public static final String FLOWS = "flows.csv";

    /** The file that marks a folder as a sweep's. */
    public static final String MANIFEST = "sweep.json";

    private static final String SCENARIOS_HEADER = "scenario,worst_outage_ms,unrecovered_demands,first_detection_ms,"
            + "worst_reversion_ms,loss_over_rate_ms,resolution_ms,worst_added_delay_ms,partitioned_demands,flows,"
            + "affected_flows,untimed_flows,sent,delivered,dropped,drop_reasons,reordered,duplicated,digest,replay\n";

    private static final String FLOWS_HEADER = "scenario,source,target,class,flow,state,outage_ms,outage_start_ms,"
            + "loss_over_rate_ms,resolution_ms,reversion_ms,sent,delivered,reordered,duplicated,first_delay_ms,"
            + "last_delay_ms,added_delay_ms\n";

    private ResultCsv() {}

    /** Refuses a place that cannot take the tables of a single run, so that long work can fail before it starts. */
    public static void checkFolder(@Nullable Path folder) {
        if (folder != null
                && Files.exists(folder)
                && (!Files.isDirectory(folder) || Files.exists(folder.resolve(MANIFEST)))) {
            throw new InputException(folder, 0, "is a file, or holds a sweep", "Name another folder");
        }
    }

    /** Writes both files, each under its header; or neither, if the disk fills. */
    public static void write(Path folder, String scenarioLines, AtomicFiles.Content flowLines) {
        try (PendingFile scenarios = new PendingFile(folder.resolve(SCENARIOS))) {
            scenarios.write(SCENARIOS_HEADER + scenarioLines);
            scenarios.finish();
            AtomicFiles.write(folder.resolve(FLOWS), out -> {
                out.write(FLOWS_HEADER.getBytes(StandardCharsets.UTF_8));
                flowLines.writeTo(out);
            });
            scenarios.commit();
        }
    }

    public static String scenario(String name, Summary summary, String digest, String replay) {
        return Csv.line(
                name,
                summary.worstOutageMs(),
                summary.unrecoveredDemands(),
                summary.firstDetectionMs(),
                summary.worstReversionMs(),
                summary.lossOverRateMs(),
                summary.resolutionMs(),
                summary.worstAddedDelayMs(),
                summary.partitionedDemands(),
                summary.flows(),
                summary.affectedFlows(),
                summary.untimedFlows(),
                summary.sent(),
                summary.delivered(),
                summary.lost(),
                summary.dropped().entrySet().stream().map(Object::toString).collect(Collectors.joining(" ")),
                summary.reordered(),
                summary.duplicated(),
                digest,
                replay);
    }

    /** Writes a line for each flow. One that never came back has no outage, unless it had one earlier. */
    public static void flows(String scenario, Network network, List<FlowResult> flows, OutputStream out)
            throws IOException {
        for (FlowResult result : flows) {
            out.write(flow(scenario, network, result).getBytes(StandardCharsets.UTF_8));
        }
    }

    private static String flow(String scenario, Network network, FlowResult result) {
        Flow flow = result.flow();
        FlowResult.Outage outage = result.outage();
        FlowResult.Delay delay = result.delay();
        boolean timed =
                result.delivered() == result.sent() || result.state() == FlowResult.State.RECOVERED || outage != null;
        return Csv.line(
                scenario,
                network.nodeName(flow.source()),
                network.nodeName(flow.target()),
                flow.trafficClass(),
                flow.number(),
                result.state().id(),
                timed ? result.outageMs() : null,
                outage == null ? null : outage.startMs(),
                result.lossOverRateMs(),
                flow.intervalMs(),
                result.reversionMs(),
                result.sent(),
                result.delivered(),
                result.reordered(),
                result.duplicated(),
                delay == null ? null : delay.firstMs(),
                delay == null ? null : delay.lastMs(),
                delay == null ? null : result.addedDelayMs());
    }
}
