package dev.switchback.bench.peers;

import dev.switchback.bench.compare.BenchPlatform;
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
public record RaceResults(
        List<RaceResult> rows,
        List<Missing> missing,
        List<String> faults,
        String prefixes,
        String cpu,
        String jdk,
        List<String> leftOut) {

    /** A peer that cannot run, with the Debian packages that bring it. */
    public record Missing(String workload, String peer, String packages, String reason) {}

    /** Runs these rows one after another. */
    public static RaceResults race(List<Race> races, RaceSettings settings, Consumer<String> log) throws IOException {
        String prefixes = settings.prefixes();
        if (prefixes != null) {
            // A bad file is refused before the first race.
            races.stream()
                    .map(Race::table)
                    .filter(table -> table != Race.FullTable.NONE)
                    .distinct()
                    .forEach(table -> settings.table(table == Race.FullTable.IPV6));
        }
        List<RaceResult> rows = new ArrayList<>();
        List<Missing> missing = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (Race race : races) {
            log.accept("Racing " + race.title() + "...");
            List<ForkResult> forks = new ArrayList<>();
            ForkResult last;
            do {
                last = RaceFork.run(race, settings, log);
                forks.add(last);
            } while (!last.pairs().isEmpty() && forks.size() < settings.forks());
            if (last.lacking()) {
                leftOut.add(race.workload());
            } else if (last.missing() != null) {
                missing.add(new Missing(race.workload(), race.peer(), race.packages(), last.missing()));
            } else if (last.fault() != null) {
                faults.add(race.title() + ": " + last.fault());
            } else {
                rows.add(RaceResult.of(race, forks));
            }
        }
        return new RaceResults(
                rows,
                missing,
                faults,
                prefixes == null
                        ? "synthetic"
                        : String.valueOf(Path.of(prefixes).getFileName()),
                BenchPlatform.thisCpu(),
                System.getProperty("java.vm.name") + " " + System.getProperty("java.version"),
                leftOut);
    }
}
