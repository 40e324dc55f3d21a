package dev.switchback.bench.peers;

import dev.switchback.bench.workload.PrefixTable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How long to race, and on what.
 *
 * @param forks the JVMs of each row
 * @param pairs the pairs of slices in each JVM
 * @param prefixes the file of the full table, or null for a synthetic one
 * @param baseline the jar or folder of another build's engine to race against, or null for the usual peers
 */
public record RaceSettings(
        int forks,
        int pairs,
        long sliceNs,
        @Nullable String prefixes,
        long seed,
        @Nullable String baseline) {
    PrefixTable table(boolean ipv6) {
        return PrefixTable.of(prefixes == null ? null : Path.of(prefixes), ipv6, seed);
    }
}
