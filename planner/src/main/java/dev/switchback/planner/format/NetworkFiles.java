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

    /**
     * Returns a reader of a network file. Nothing is read until {@link #read} is called.
     *
     * @param file in any format of docs/networks.md, plain or gzipped
     */
    public static NetworkFiles of(Path file) {
        return new NetworkFiles(() -> SourceText.read(file));
    }

    /**
     * Returns a reader of a network that is already in memory.
     *
     * @param name what error messages call it
     * @param text what its file would hold
     */
    public static NetworkFiles ofText(String name, String text) {
        return new NetworkFiles(() -> SourceText.of(Path.of(name), text.replace("\r\n", "\n")));
    }

    /**
     * Sets where the demands come from. They replace any in the network file.
     *
     * @param fileOrFolder a file, a folder whose files form a series, or null for the network file's own demands
     * @return this reader
     */
    public NetworkFiles demands(@Nullable Path fileOrFolder) {
        demandsPath = fileOrFolder;
        return this;
    }

    /**
     * Sets where the shared risk link groups come from.
     *
     * @param file a table with the columns {@code risk} and {@code link}, or null for no groups
     * @return this reader
     */
    public NetworkFiles risks(@Nullable Path file) {
        risksFile = file;
        return this;
    }

    /**
     * Scales the demands so that the busiest arc has a given utilization under the best routing of the intact network.
     * Reading then needs the solver.
     *
     * @param utilization a fraction of capacity, from 1e-9 to 1,000
     * @return this reader
     * @throws InputException if it is out of range
     */
    public NetworkFiles load(double utilization) {
        if (!(utilization >= 1e-9 && utilization <= 1e3)) {
            throw new InputException(
                    "the load is " + Units.show(utilization), "Give a fraction above 0, as in 0.6 or 60%");
        }
        load = utilization;
        return this;
    }

    /**
     * Seeds the demands that are assumed when none are given, and the {@link NetworkInput#problem problem}.
     *
     * @param value any number; the default is 1
     * @return this reader
     */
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
     * Reads the files, and assumes what they leave out. It blocks, and may use the common fork-join pool.
     *
     * @throws InputException with the file, line, cause and remedy, if a file is faulty or exceeds a limit
     * @throws IllegalStateException if a load was set, and the solver is missing or fails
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
