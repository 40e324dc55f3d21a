package dev.switchback.bench.peers;

import dev.switchback.bench.compare.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The results of the races.
 *
 * @param missing the rows whose peer cannot run on this machine
 * @param faults the rows that have no figure since their work was wrong
 * @param prefixes the name of the full table's file, or {@code synthetic}
 * @param leftOut the operations that the baseline lacks
 */
public record Standings(
        List<Row> rows, List<Missing> missing, List<String> faults, String prefixes, String cpu, String jdk, List<String> leftOut) {

    /** A peer that cannot run, with the Debian packages that bring it. */
    public record Missing(String workload, String peer, String packages, String reason) {}

    /** Runs these rows one after another. */
    public static Standings race(List<Course> courses, RaceSettings settings, Consumer<String> log) throws IOException {
        String prefixes = settings.prefixes();
        if (prefixes != null) {
            // A bad file is refused before the first race.
            courses.stream()
                    .map(Course::table)
                    .filter(table -> table != Course.FullTable.NONE)
                    .distinct()
                    .forEach(table -> settings.table(table == Course.FullTable.IPV6));
        }
        List<Row> rows = new ArrayList<>();
        List<Missing> missing = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (Course course : courses) {
            log.accept("Racing " + course.title() + "...");
            List<Heat> heats = new ArrayList<>();
            Heat last;
            do {
                last = Fork.run(course, settings, log);
                heats.add(last);
            } while (!last.pairs().isEmpty() && heats.size() < settings.forks());
            if (last.lacking()) {
                leftOut.add(course.workload());
            } else if (last.missing() != null) {
                missing.add(new Missing(course.workload(), course.peer(), course.packages(), last.missing()));
            } else if (last.fault() != null) {
                faults.add(course.title() + ": " + last.fault());
            } else {
                rows.add(Row.of(course, heats));
            }
        }
        return new Standings(
                rows,
                missing,
                faults,
                prefixes == null
                        ? "synthetic"
                        : String.valueOf(Path.of(prefixes).getFileName()),
                Platform.thisCpu(),
                System.getProperty("java.vm.name") + " " + System.getProperty("java.version"),
 leftOut);
    }
}
