package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.verify.TableUse;
import dev.switchback.testbed.measure.ConvergenceCurve;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.measure.Writes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The keys and the lines in which commands tell what a design costs. */
final class CostText {
    private static final List<Integer> PERCENTILES = List.of(50, 90, 99);

    private CostText() {}

    /** A percentile is null if that share of the flows never came back. */
    record Json(
            Writes writes,
            Writes repairWrites,
            long disturbedFlows,
            Map<String, @Nullable Double> outagePercentilesMs) {}

    static Json json(FailoverCost cost) {
        Map<String, @Nullable Double> percentiles = new LinkedHashMap<>();
        for (int percent : PERCENTILES) {
            OptionalDouble outageMs = cost.convergence().percentileMs(percent);
            percentiles.put(
                    Integer.toString(percent), outageMs.isPresent() ? Double.valueOf(outageMs.getAsDouble()) : null);
        }
        return new Json(cost.writes(), cost.repairWrites(), cost.disturbedFlows(), percentiles);
    }

    /** The key {@code tables}, in which a router whose device gives no widths has no {@code bytes}. */
    static Map<String, Object> json(List<TableUse> tables) {
        return Map.of(
                "tables",
                tables.stream()
                        .map(use -> {
                            ObjectNode row = JsonMappers.SNAKE_CASE.valueToTree(use);
                            return use.bytes() == null ? row.<ObjectNode>without("bytes") : row;
                        })
                        .toList());
    }

    static TextTable rows(FailoverCost cost, TextTable table, String indent) {
        if (cost.convergence().flows() > 0) {
            table.row(indent + "outage of 50 / 90 / 99%", percentiles(cost.convergence()));
        }
        table.row(indent + "disturbed flows", cost.disturbedFlows());
        if (cost.writes().router() != null) {
            table.row(indent + "writes, at most", describe(cost.writes()));
        }
        if (cost.repairWrites().router() != null) {
            table.row(indent + "writes on a repair", describe(cost.repairWrites()));
        }
        return table;
    }

    static String percentiles(ConvergenceCurve curve) {
        return PERCENTILES.stream()
                .map(curve::percentileMs)
                .map(outageMs -> outageMs.isPresent() ? Units.show(outageMs.getAsDouble()) : "never")
                .collect(Collectors.joining(" / ", "", " ms"));
    }

    /** The most of each table in any router. */
    static String largest(List<TableUse> tables) {
        TableUse most = TableUse.largest(tables);
        return most.ilm() + " labels, " + most.fec() + " routes, " + most.groups() + " groups, " + most.buckets()
                + " buckets" + (most.bytes() == null ? "" : ", " + most.bytes() + " bytes");
    }

    /** The figure {@code fallbacks} in words, or empty if nothing was given up. */
    static String fallbacks(Map<String, Object> figures) {
        return figures.get(Fallbacks.FIGURE) instanceof Map<?, ?> counts
                ? counts.entrySet().stream()
                        .map(count -> String.valueOf(count.getKey()).replace('_', ' ') + ": " + count.getValue())
                        .collect(Collectors.joining(", "))
                : "";
    }

    private static String describe(Writes writes) {
        return writes.entries() + " entries, " + writes.groups() + " groups and " + writes.buckets() + " buckets, at "
                + writes.router() + (writes.timeMs() > 0 ? ", in " + ResultText.ms(writes.timeMs()) : "");
    }
}
