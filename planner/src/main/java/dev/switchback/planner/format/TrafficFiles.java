package dev.switchback.planner.format;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Reads demands for a network that is already known, such as a plan's. */
public final class TrafficFiles {
    private TrafficFiles() {}

    /**
     * Reads one matrix or a series, in any format that {@link NetworkFiles#demands} takes.
     *
     * @param warnings gets a sentence for each thing that was assumed, ignored or looks like a mistake
     * @return the matrices in order, each named by its time or else by its file
     * @throws InputException with the file, line, cause and remedy, if a file is faulty or holds no traffic
     */
    public static Map<String, List<Demand>> read(Network network, Path fileOrFolder, Consumer<String> warnings) {
        ReadingNotes notes = new ReadingNotes();
        DemandSeries series = new DemandSeries();
        FormatDetector.readDemands(fileOrFolder, network, series, notes, new InputFiles(notes), Progress.NONE);
        if (series.mean().isEmpty()) {
            throw new InputException(
                    fileOrFolder, 0, "holds no traffic between two nodes", "Give a demand a rate above 0");
        }
        series.warnOfMissingUnit(network, fileOrFolder, notes);
        notes.assumptions().forEach(warnings);
        notes.warnings().forEach(warnings);
        return series.byName();
    }
}
