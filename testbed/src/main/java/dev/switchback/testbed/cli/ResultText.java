package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Snapshot;
import dev.switchback.testbed.emulation.Trace;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints an emulation's result as text. */
final class ResultText {
    private static final int KINDS_OF_EVENT = 14;
    private static final int LINKS = 5;

    private final Result result;
    private final Network network;
    private final PrintWriter out;

    ResultText(Result result, PrintWriter out) {
        this.result = result;
        this.out = out;
        network = result.network();
    }

    void print(int flowsShown) {
        timeline();
        paths(flowsShown);
        loads();
        summary();
        result.programCounters().ifPresent(counters -> {
            TextTable table = new TextTable();
            counters.forEach((name, count) -> table.row("  " + name, count));
            section("Packet program", table);
        });
        section("Cost", CostText.rows(result.cost(), new TextTable(), "  "));
        section("From the tables", LoadText.rows(WalkSummary.of(result.checks()), new TextTable(), "  "));
    }

    static void assumptions(List<String> sentences, PrintWriter out) {
        out.println();
        out.println("Assumptions");
        TextTable lines = new TextTable();
        sentences.forEach(sentence -> lines.row("", sentence));
        lines.print(out);
    }

    /** Routers' events of one kind, up to the next fault or repair, share a line. */
    private void timeline() {
        Map<String, List<Event>> kinds = new LinkedHashMap<>();
        int faults = 0;
        for (Event event : result.timeline()) {
            faults += event.router() == null ? 1 : 0;
            kinds.computeIfAbsent(faults + event.event(), unused -> new ArrayList<>())
                    .add(event);
        }
        TextTable table = new TextTable();
        for (List<Event> alike : kinds.values().stream().limit(KINDS_OF_EVENT).toList()) {
            Event first = alike.get(0);
            Event last = alike.get(alike.size() - 1);
            String more = alike.size() == 1
                    ? ""
                    : "; " + (alike.size() - 1) + " more, the last at " + last.router() + " at " + ms(last.timeMs());
            table.row(
                    "",
                    ms(first.timeMs()),
                    first.event(),
                    (first.router() == null ? "" : first.router() + ", for ") + first.target() + more);
        }
        if (kinds.size() > KINDS_OF_EVENT) {
            table.row("", "...", "", "--json has all " + result.timeline().size() + " events");
        }
        if (!kinds.isEmpty()) {
            section("Timeline", table);
        }
    }

    private void paths(int flowsShown) {
        if (result.summary().affectedFlows() == 0) {
            return;
        }
        Map<Flow, TextTable> tables = new LinkedHashMap<>();
        for (Snapshot snapshot : result.snapshots()) {
            snapshot.traces().stream()
                    .limit(flowsShown)
                    .forEach(trace -> tables.computeIfAbsent(trace.flow(), unused -> new TextTable())
                            .row("", snapshot.name(), path(trace)));
        }
        for (FlowResult flow : result.affectedFlows().stream()
                .filter(each -> tables.containsKey(each.flow()))
                .sorted(FlowResult.SEVERITY.reversed())
                .toList()) {
            String fate = flow.outage() == null ? flow.state().id() : "out for " + ms(flow.outageMs());
            section(
                    network.nodeName(flow.flow().source()) + " to "
                            + network.nodeName(flow.flow().target()) + ", flow "
                            + flow.flow().number() + ": " + fate + " (labels in brackets)",
                    Objects.requireNonNull(tables.get(flow.flow())));
        }
    }

    private String path(Trace trace) {
        StringBuilder path = new StringBuilder();
        for (Trace.Hop hop : trace.hops()) {
            path.append(network.nodeName(hop.node()));
            if (hop.arc() != Trace.Hop.NO_ARC) {
                path.append(" -")
                        .append(
                                hop.labelsOut().isEmpty()
                                        ? ""
                                        : hop.labelsOut().toString().replace(",", ""))
                        .append("-> ");
            }
        }
        Trace.Hop last = trace.hops().get(trace.hops().size() - 1);
        return path.toString().strip() + (trace.delivered() ? ", " + ms(last.timeMs()) : " lost: " + trace.fate());
    }

    private void loads() {
        List<Double> before = result.snapshots().get(0).loadsBps();
        Snapshot later = result.snapshots().get(1);
        IntToDoubleFunction shift = arc -> later.loadsBps().get(arc) - before.get(arc);
        List<Integer> arcs = IntStream.range(0, before.size())
                .filter(arc -> Math.abs(shift.applyAsDouble(arc))
                        > 1e-4 * network.arc(arc).capacityBps())
                .boxed()
                .sorted(Comparator.comparingDouble(shift::applyAsDouble))
                .toList();
        if (arcs.isEmpty() || result.summary().affectedFlows() == 0) {
            return;
        }
        TextTable table = new TextTable().row("", "link", "before", later.name());
        IntStream.range(0, arcs.size())
                .filter(rank -> rank < 2 || rank >= arcs.size() - LINKS || isOverloaded(arcs.get(rank), later))
                .map(arcs::get)
                .forEach(arc -> table.row(
                        "",
                        network.nodeName(network.from(arc)) + " > " + network.nodeName(network.to(arc)),
                        utilization(arc, before),
                        utilization(arc, later.loadsBps())));
        section("Largest shifts of traffic, as utilization", table);
    }

    private void summary() {
        Summary summary = result.summary();
        TextTable table = new TextTable();
        table.row(
                "",
                "worst outage",
                ms(summary.worstOutageMs())
                        + (summary.worstOutageMs() == 0
                                ? ""
                                : " (loss over rate: " + ms(summary.lossOverRateMs()) + "; resolution: "
                                        + ms(summary.resolutionMs()) + ")"));
        result.outageParts().ifPresent(parts -> table.row("", "where it went", parts(parts)));
        table.row(
                "",
                "unrecovered demands",
                summary.unrecoveredDemands()
                        + (summary.partitionedDemands() == 0
                                ? ""
                                : " (" + summary.partitionedDemands() + " more have no path)"));
        table.row(
                "",
                "first detection",
                summary.firstDetectionMs() == null ? "none" : ms(summary.firstDetectionMs()) + " after the fault");
        if (summary.worstReversionMs() != null) {
            table.row("", "worst reversion", ms(summary.worstReversionMs()));
        }
        if (summary.microloopPackets() > 0) {
            table.row("", "went round a loop", summary.microloopPackets() + " packets");
        }
        table.row("", "worst added delay", ms(summary.worstAddedDelayMs()));
        table.row("", "flows affected", summary.affectedFlows() + " of " + summary.flows());
        table.row(
                "",
                "packets",
                summary.sent() + " sent, " + summary.delivered() + " delivered, " + summary.reordered() + " reordered, "
                        + summary.duplicated() + " duplicated");
        summary.dropped().forEach((reason, count) -> table.row("", "dropped", count + " by " + reason));

        table.row("", "BFD's share of a link", "at most " + Units.showPercent(result.worstBfdShare()));
        table.row("", "digest", result.digest());
        section("Result", table);
    }

    private boolean isOverloaded(int arc, Snapshot snapshot) {
        return snapshot.loadsBps().get(arc) > network.arc(arc).capacityBps();
    }

    static String parts(OutageParts parts) {
        Map<String, Double> times = new LinkedHashMap<>();
        times.put("detection", parts.detectionMs());
        times.put("propagation", parts.propagationMs());
        times.put("hold-off", parts.holdOffMs());
        times.put("notice", parts.noticeMs());
        times.put("switchover", parts.switchoverMs());
        times.put("convergence", parts.convergenceMs());
        String text = times.entrySet().stream()
                .filter(time -> time.getValue() > 0)
                .map(time -> time.getKey() + " " + ms(time.getValue()))
                .collect(Collectors.joining(", "));
        return text + (parts.router() == null ? "" : "; ended by " + parts.router());
    }

    private String utilization(int arc, List<Double> loadsBps) {
        return String.format(
                Locale.ROOT,
                "%.1f%%",
                100 * loadsBps.get(arc) / network.arc(arc).capacityBps());
    }

    private void section(String title, TextTable table) {
        out.println();
        new TextTable().row(title).print(out);
        table.print(out);
    }

    static String ms(double timeMs) {
        return BigDecimal.valueOf(timeMs)
                        .setScale(2, RoundingMode.HALF_UP)
                        .stripTrailingZeros()
                        .toPlainString() + " ms";
    }
}
