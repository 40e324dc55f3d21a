package dev.switchback.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Compares what the product offers with a file in build-support/compatibility. Lines may be added, but never removed. */
public final class Promises {
    private Promises() {}

    /** The path of one of those files. */
    public static Path file(String name) {
        return Needs.checkout().resolve("build-support/compatibility").resolve(name);
    }

    /** Fails if a recorded line is gone, or a present one is not recorded. {@code -Drecord} adds the new ones. */
    public static void check(String fileName, Collection<String> present) throws IOException {
        check(fileName, line -> true, present);
    }

    /** The same for the part of a file that one test answers for. */
    public static void check(String fileName, Predicate<String> part, Collection<String> present) throws IOException {
        record(fileName, present);
        Set<String> recorded = recorded(fileName);
        recorded.removeIf(part.negate());
        assertThat(without(recorded, present))
                .as("promised in %s, and now gone or changed", fileName)
                .isEmpty();
        assertThat(without(present, recorded))
                .as("new; -Drecord adds it to %s, which promises it to all later releases", fileName)
                .isEmpty();
    }

    static Set<String> recorded(String fileName) throws IOException {
        return new TreeSet<>(Files.exists(file(fileName)) ? Files.readAllLines(file(fileName)) : Set.of());
    }

    /** Adds lines to the file, if the tests were started with {@code -Drecord}. */
    static void record(String fileName, Collection<String> lines) throws IOException {
        if (Boolean.getBoolean("record")) {
            Set<String> all = recorded(fileName);
            all.addAll(lines);
            Files.write(file(fileName), all);
        }
    }

    private static Set<String> without(Collection<String> lines, Collection<String> others) {
        Set<String> rest = new TreeSet<>(lines);
        rest.removeAll(Set.copyOf(others));
        return rest;
    }
}
