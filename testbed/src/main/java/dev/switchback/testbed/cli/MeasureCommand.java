package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.testbed.internal.page.HtmlPage;
import dev.switchback.testbed.internal.tester.CaptureMatch;
import dev.switchback.testbed.internal.tester.DevicePage;
import dev.switchback.testbed.internal.tester.DeviceResult;
import dev.switchback.testbed.internal.tester.LiveTester;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Measures the failover of any device from outside. */
@AutoService(Subcommand.class)
@Command(
        name = "measure",
        description = "Measure any device's outages, from a tester's captures or with probes of our own.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  switchback measure --sent in.pcap --received out1.pcap out2.pcap --max-outage 50ms",
            "  switchback measure --tx eth1 --rx eth2 --to 198.19.0.2 --fault ./cut --repair ./mend --trials 20"
        })
public final class MeasureCommand implements Subcommand {
    private static final int FLOWS_SHOWN = 5;

    @Option(names = "--sent", paramLabel = "CAPTURE", description = "What the tester sent into the device.")
    @Nullable
    Path sent;

    @Option(
            names = "--received",
            paramLabel = "CAPTURE",
            arity = "1..*",
            description = "What it received, on one port or several.")
    List<Path> received = new ArrayList<>();

    @Mixin
    ProbingOptions probing;

    @Option(
            names = "--max-outage",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Exit 1 unless every flow is carried again within T, as in 50ms.")
    @Nullable
    Long limitNs;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a report: one HTML file that works offline.")
    @Nullable
    Path report;

    @Mixin
    Conclusion conclusion;

    @Mixin
    SeedOption seed;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        if (report != null) {
            HtmlPage.checkReplaceable(report);
        }
        DeviceResult result = measure();
        DeviceResult.Figures figures = result.figures();
        Judge judge = limitNs == null ? Judge.LENIENT : Judge.LENIENT.withMaxOutageMs(limitNs / 1e6);
        conclusion.tellsPass = judge.hasTarget();
        return conclusion.conclude(
                judge.judge(result), List.of(figures), out -> print(figures, out), () -> report(result, judge), output);
    }

    private DeviceResult measure() {
        if (probing.isGiven() && sent == null && received.isEmpty()) {
            return LiveTester.measure(probing.settings(), seed.value, output::note);
        }
        if (probing.isGiven() || sent == null || received.isEmpty()) {
            throw new InputException(
                    "it measures either captures or probes of its own",
                    "Give --sent and --received, or --tx, --rx and --to");
        }
        return CaptureMatch.measure(sent, received);
    }

    private void report(DeviceResult result, Judge judge) {
        if (report != null) {
            DevicePage.write(
                    report,
                    sent == null ? "Probes to " + probing.to : String.valueOf(sent.getFileName()),
                    result,
                    judge,
                    sent == null);
            output.note("Wrote the report to " + report + ".");
        }
    }

    private static void print(DeviceResult.Figures figures, PrintWriter out) {
        TextTable flows = new TextTable().row("worst flows", "outage", "lost");
        figures.worstFlows().stream()
                .limit(FLOWS_SHOWN)
                .forEach(flow -> flows.row(
                        flow.flow(),
                        flow.recovered() ? ResultText.ms(flow.outageMs()) : "not recovered",
                        flow.sent() - flow.delivered()));
        flows.print(out);
        out.println();
        TextTable totals = new TextTable()
                .row("flows", figures.flows())
                .row(
                        "packets",
                        figures.sent() + " sent, " + figures.delivered() + " delivered, " + figures.reordered()
                                + " reordered, " + figures.duplicated() + " duplicated")
                .row("worst outage", ResultText.ms(figures.worstOutageMs()))
                .row("unrecovered flows", figures.unrecoveredFlows())
                .row(
                        "resolution",
                        ResultText.ms(figures.resolutionMs()) + "; the longest pause was "
                                + ResultText.ms(figures.longestPauseMs()));
        if (figures.outagesMs().size() > 1) {
            totals.row(
                    "outage of 50 / 90 / 99%",
                    figures.outagePercentilesMs().values().stream()
                                    .map(ResultText::ms)
                                    .collect(Collectors.joining(" / "))
                            + ", over " + figures.outagesMs().size() + " trials");
        }
        if (figures.worstReversionMs() != null) {
            totals.row("worst reversion", ResultText.ms(figures.worstReversionMs()));
        }
        totals.print(out);
    }
}
