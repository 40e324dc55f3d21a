package dev.switchback.testbed.report;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.plan.Network;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A result as one HTML file that needs no network:
 *
 * <pre>{@code
 * Report.of(emulation.run()).title("Core ring").write(Path.of("cut.html"));
 * }</pre>
 *
 * <p>Set it up and write it on one thread. The same results give the same bytes.
 */
public final class Report {
    /** The outage that carriers expect protection to stay within. */
    private static final double USUAL_TARGET_MS = 50;

    /** By the forecast, how long to spend on running more of a sweep's scenarios again than the very worst. */
    private static final double DETAILED_RUNS_SECONDS = 5;

    private static final int MAX_DETAILED_RUNS = 5;

    private final Network network;
    private final List<RunData> runs;
    private final @Nullable SweepResult sweep;
    private final @Nullable List<SchemeResult> schemes;
    private final Map<String, String> schemeReplays = new HashMap<>();
    private @Nullable String title;
    private @Nullable String replay;
    private double targetMs = USUAL_TARGET_MS;

    record Data(
            @Nullable String title,
            double targetMs,
            @Nullable String replay,
            NetworkData network,
            List<RunData> runs,
            @Nullable SweepData sweep,
            @Nullable List<SchemeData> schemes) {}

    private Report(
            Network network, List<RunData> runs, @Nullable SweepResult sweep, @Nullable List<SchemeResult> schemes) {
        this.network = network;
        this.runs = runs;
        this.sweep = sweep;
        this.schemes = schemes;
    }

    /** The report of one emulation. */
    public static Report of(Result result) {
        return new Report(result.network(), List.of(RunData.of(result)), null, null);
    }

    /**
     * The report of a sweep, finished or not. A row holds no paths, so this emulates the worst scenario again, and up to
     * four more where that is quick.
     *
     * @throws IllegalArgumentException if the result is not this sweep's
     */
    public static Report of(Sweep sweep, SweepResult result) {
        List<RunData> runs = new ArrayList<>();
        double seconds = 0;
        for (ScenarioResult row :
                SweepData.worstFirst(result).limit(MAX_DETAILED_RUNS).toList()) {
            Emulation emulation = sweep.emulation(row.index());
            seconds += emulation.forecast().seconds();
            if (!runs.isEmpty() && seconds > DETAILED_RUNS_SECONDS) {
                break;
            }
            Result again = emulation.run();
            if (row.model() != 0 && !again.digest().equals(row.digest())) {
                throw new IllegalArgumentException("the row of " + row.scenario() + " did not come from this sweep");
            }
            runs.add(RunData.of(again));
        }
        return new Report(sweep.emulation(0).plan().network(), runs, result, null);
    }

    /** The report of a comparison on this network. */
    public static Report of(Network network, List<SchemeResult> schemes) {
        return new Report(network, List.of(), null, List.copyOf(schemes));
    }

    /** Sets the page's title: what was tested, in a few words. It is shown as text, never as HTML. */
    public Report title(String text) {
        title = text;
        return this;
    }

    /**
     * Sets the outage against which the results are judged, in milliseconds. The default is 50.
     *
     * @throws IllegalArgumentException if it is negative or not finite
     */
    public Report targetMs(double outageMs) {
        if (!(outageMs >= 0 && Double.isFinite(outageMs))) {
            throw new IllegalArgumentException("the target cannot be " + outageMs + " ms");
        }
        targetMs = outageMs;
        return this;
    }

    /**
     * Sets the shell command that repeats the emulation, without its faults. The report adds the faults of the run, or
     * of each row of a sweep.
     */
    public Report replayCommand(String line) {
        replay = line;
        return this;
    }

    /** Sets the replay command for the rows of one scheme in a comparison. */
    public Report replayCommand(String scheme, String line) {
        schemeReplays.put(scheme, line);
        return this;
    }

    /**
     * Writes the page whole or not at all, by an atomic rename.
     *
     * @throws dev.switchback.control.plan.InputException if the file cannot be written
     */
    public void write(Path file) {
        Data data = new Data(
                title,
                targetMs,
                replay,
                NetworkData.of(network),
                runs,
                sweep == null ? null : SweepData.of(network, sweep, targetMs),
                schemes == null
                        ? null
                        : schemes.stream()
                                .map(each -> SchemeData.of(network, each, targetMs, schemeReplays.get(each.scheme())))
                                .toList());
        AtomicFiles.write(file, ReportPage.of(data));
    }
}
