package dev.switchback.testbed.report;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.internal.page.HtmlPage;
import dev.switchback.testbed.sweep.LinkLoad;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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

    private static final List<String> FILES = List.of(
            "map.css",
            "player.css",
            "network.js",
            "wording.js",
            "verdict.js",
            "outages.js",
            "loads.js",
            "cost.js",
            "viewport.js",
            "drawing.js",
            "gestures.js",
            "map.js",
            "moment.js",
            "slider.js",
            "player.js",
            "run.js",
            "sweep.js",
            "compare.js",
            "main.js");

    private final Network network;
    private final List<Result> runs;
    private final @Nullable SweepResult sweep;
    private final List<LinkLoad> loads;
    private final @Nullable List<SchemeResult> schemes;
    private final Map<String, String> schemeReplays = new HashMap<>();
    private @Nullable String title;
    private @Nullable String replay;
    private Judge judge = Judge.LENIENT;

    /** {@code judge} has a target for outages, which is the usual one unless {@code targetGiven}. */
    record Data(
            @Nullable String title,
            Judge judge,
            boolean targetGiven,
            @Nullable String replay,
            NetworkData network,
            List<RunData> runs,
            @Nullable SweepData sweep,
            @Nullable List<SchemeData> schemes) {}

    private Report(
            Network network,
            List<Result> runs,
            @Nullable SweepResult sweep,
            List<LinkLoad> loads,
            @Nullable List<SchemeResult> schemes) {
        this.network = network;
        this.runs = runs;
        this.sweep = sweep;
        this.loads = loads;
        this.schemes = schemes;
    }

    /** The report of one emulation. */
    public static Report of(Result result) {
        return new Report(result.network(), List.of(result), null, List.of(), null);
    }

    /**
     * The report of a sweep, finished or not. A row holds no paths, so this emulates the worst scenario again, and up to
     * four more where that is quick. Rows that an earlier version stored cannot be repeated, and are shown without paths.
     *
     * @throws IllegalArgumentException if the result is not this sweep's
     */
    public static Report of(Sweep sweep, SweepResult result) {
        Network network = sweep.emulation(0).plan().network();
        List<Result> runs = new ArrayList<>();
        double seconds = 0;
        for (ScenarioResult row : worthRepeating(network, result)) {
            Emulation emulation = sweep.emulation(row.index());
            seconds += emulation.forecast().seconds();
            if (!runs.isEmpty() && seconds > DETAILED_RUNS_SECONDS) {
                break;
            }
            Result again = emulation.run();
            if (!again.digest().equals(row.digest())) {
                throw new IllegalArgumentException("the row of " + row.scenario() + " did not come from this sweep");
            }
            runs.add(again);
        }
        return new Report(network, runs, result, sweep.linkLoads(result), null);
    }

    /** The scenario that loses most, if any does; then the one with the longest outage; then the others, worst first. */
    private static List<ScenarioResult> worthRepeating(Network network, SweepResult result) {
        List<ScenarioData> ranked =
                SweepData.worstFirst(network, result, Judge.LENIENT.withMaxOutageMs(USUAL_TARGET_MS));
        Map<Integer, ScenarioResult> rows =
                result.rows().stream().collect(Collectors.toMap(ScenarioResult::index, row -> row));
        return Stream.of(
                        ranked.stream()
                                .limit(1)
                                .filter(row -> row.fate() == Ending.LOST)
                                .map(ScenarioData::index),
                        result.worst().stream()
                                .filter(row -> row.summary().worstOutageMs() > 0)
                                .map(ScenarioResult::index),
                        ranked.stream().map(ScenarioData::index))
                .flatMap(indexes -> indexes)
                .distinct()
                .map(index -> Objects.requireNonNull(rows.get(index)))
                .filter(row -> row.model() != 0)
                .limit(MAX_DETAILED_RUNS)
                .toList();
    }

    /** The report of a comparison on this network. */
    public static Report of(Network network, List<SchemeResult> schemes) {
        return new Report(network, List.of(), null, List.of(), List.copyOf(schemes));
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
        judge = judge.withMaxOutageMs(outageMs);
        return this;
    }

    /**
     * Sets all of the targets, in place of any that were set before. If the judge has none for outages, the page uses 50 ms,
     * and says so.
     *
     * @throws IllegalArgumentException if a target is infinite
     */
    public Report judge(Judge targets) {
        if (Stream.of(targets.maxOutageMs(), targets.maxUtilization())
                .anyMatch(target -> target != null && target.isInfinite())) {
            throw new IllegalArgumentException("a report cannot show an infinite target, as in " + targets);
        }
        judge = targets;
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

    /** Sets the replay command for the rows of one scheme in a comparison, or of one variant by its name. */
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
        boolean targetGiven = judge.maxOutageMs() != null;
        Judge used = targetGiven ? judge : judge.withMaxOutageMs(USUAL_TARGET_MS);
        Data data = new Data(
                title,
                used,
                targetGiven,
                replay,
                NetworkData.of(network),
                runs.stream().map(run -> RunData.of(run, used)).toList(),
                sweep == null ? null : SweepData.of(network, sweep, loads, used, sweep.soFar()),
                schemes == null ? null : SchemeData.ranked(network, schemes, used, schemeReplays));
        AtomicFiles.write(file, HtmlPage.of(Report.class, FILES, data));
    }
}
