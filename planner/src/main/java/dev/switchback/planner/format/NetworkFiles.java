package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.Progress;
import dev.switchback.planner.lp.internal.BestRouting;
import dev.switchback.planner.scheme.Budget;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a network with its demands and risk groups. Formats are told apart by content. Not thread-safe.
 *
 * <pre>{@code
 * Problem problem = NetworkFiles.of(Path.of("links.csv")).demands(Path.of("demands.csv")).read().problem("links");
 * }</pre>
 */
public final class NetworkFiles {
    private final Supplier<SourceText> networkSource;
    private @Nullable Path demandsPath;
    private @Nullable Path risksFile;
    private @Nullable Double load;
    private long seed = 1;
    private Consumer<String> listener = line -> {};

    private NetworkFiles(Supplier<SourceText> networkSource) {
        this.networkSource = networkSource;
    }

    /** Starts from a network file, plain or gzipped. */
    public static NetworkFiles of(Path file) {
        return new NetworkFiles(() -> SourceText.read(file));
    }

    /** Starts from the text of a network file; {@code name} stands for it in messages. */
    public static NetworkFiles ofText(String name, String text) {
        return new NetworkFiles(() -> SourceText.of(Path.of(name), text.replace("\r\n", "\n")));
    }

    /** Takes the demands from a file, or from a folder of them as a series, instead of the network file's own. */
    public NetworkFiles demands(@Nullable Path fileOrFolder) {
        demandsPath = fileOrFolder;
        return this;
    }

    /** Takes risk groups from a table. */
    public NetworkFiles risks(@Nullable Path file) {
        risksFile = file;
        return this;
    }

    /** Scales the demands so that the best routing of the intact network peaks at this utilization. Needs the solver. */
    public NetworkFiles load(double utilization) {
        if (!(utilization >= 1e-9 && utilization <= 1e3)) {
            throw new InputException(
                    "the load is " + Units.show(utilization), "Give a fraction above 0, as in 0.6 or 60%");
        }
        load = utilization;
        return this;
    }

    /** Seeds the demands that are made up when none are given, and the problem. 1 unless set. */
    public NetworkFiles seed(long value) {
        seed = value;
        return this;
    }

    /**
     * Reports the progress of long reading: a folder of matrices, assumed demands on a large network, or scaling to a
     * load.
     *
     * @param lines receives at most one line every two seconds, on the thread that calls {@link #read}
     * @return this reader
     */
    public NetworkFiles progress(Consumer<String> lines) {
        listener = lines;
        return this;
    }

    /**
     * Reads the files.
     *
     * @throws InputException with the file, line, cause and remedy, if one is faulty or past a limit
     */
    public NetworkInput read() {
        Progress progress = new Budget(Long.MAX_VALUE, listener)::progress;
        ReadingNotes notes = new ReadingNotes();
        NetworkDraft draft = new NetworkDraft(networkSource.get(), notes);
        FormatDetector.readNetwork(draft);
        Network network = DraftCompleter.network(draft);
        if (risksFile != null) {
            network = RiskTable.addTo(network, risksFile, notes);
        }
        DemandSeries series = series(draft, network, notes, progress);
        if (series.size() > 1) {
            notes.assume("the demands are the mean of " + series.size() + " matrices");
        }
        if (load != null) {
            scaleToLoad(network, series, load, notes, progress);
        }
        return new NetworkInput(network, series.mean(), series.matrices(), notes.assumptions(), notes.warnings(), seed);
    }

    private DemandSeries series(NetworkDraft draft, Network network, ReadingNotes notes, Progress progress) {
        DemandSeries series = new DemandSeries();
        if (demandsPath != null) {
            FormatDetector.readDemands(demandsPath, network, series, notes, progress);
            if (series.mean().isEmpty()) {
                throw new InputException(
                        demandsPath, 0, "holds no traffic between two nodes", "Give a demand a rate above 0");
            }
            return series;
        }
        draft.ownDemands().accept(series);
        if (series.mean().isEmpty()) {
            series = GravityModel.series(draft, network, seed, load == null, progress);
        }
        return series;
    }

    private static void scaleToLoad(
            Network network, DemandSeries series, double load, ReadingNotes notes, Progress progress) {
        double peak = BestRouting.peakUtilization(network, series.mean(), progress);
        if (peak <= 0) {
            throw new InputException("no demand has a path, so no scaling gives a load", "Leave out --load");
        }
        series.scale(load / peak);
        notes.assume("the demands are scaled so that the best routing peaks at " + Units.showPercent(load));
        if (load > 1) {
            notes.warn("a load of " + Units.show(load) + " is " + Units.showPercent(load)
                    + ", which overloads the network under any routing");
        }
    }
}
