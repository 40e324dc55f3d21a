package dev.switchback.testbed.internal.tester;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verdict.Judgement;
import dev.switchback.testbed.internal.page.HtmlPage;
import dev.switchback.testbed.report.Report;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** The report on a measured device. */
public final class DevicePage {
    private static final double USUAL_TARGET_MS = 50;

    private DevicePage() {}

    record Data(
            String title,
            double targetMs,
            boolean targetGiven,
            boolean live,
            Judgement verdict,
            DeviceResult.Figures figures,
            List<Outcome> outcomes) {}

    /** How a flow of a capture ended, or the worst flow of a trial. */
    record Outcome(double outageMs, boolean recovered) {}

    public static void write(Path file, String title, DeviceResult result, Judge judge, boolean live) {
        double targetMs = Objects.requireNonNullElse(judge.maxOutageMs(), USUAL_TARGET_MS);
        List<Outcome> outcomes = live
                ? result.trials().stream()
                        .filter(trial -> !trial.repair())
                        .map(trial -> new Outcome(trial.outageMs(), trial.unrecoveredFlows() == 0))
                        .toList()
                : result.trials().get(0).flows().stream()
                        .map(flow -> new Outcome(flow.outageMs(), flow.recovered()))
                        .toList();
        Data data = new Data(
                title,
                targetMs,
                judge.maxOutageMs() != null,
                live,
                judge.withMaxOutageMs(targetMs).judge(result),
                result.figures(),
                outcomes);
        AtomicFiles.write(file, HtmlPage.of(Report.class, List.of("outages.js", "device.js"), data));
    }
}
