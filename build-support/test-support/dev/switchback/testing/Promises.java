package dev.switchback.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Holds what the product offers against a file under compatibility/, which may only grow. */
public final class Promises {
    private Promises() {}

    /** Fails if a recorded line is gone, or a present one is not recorded. {@code -Drecord} adds the new ones. */
    public static void check(String fileName, Collection<String> present) throws IOException {
        check(fileName, line -> true, present);
    }

    /** The same for the part of a file that one test answers for. */
    public static void check(String fileName, Predicate<String> part, Collection<String> present) throws IOException {
        Path file = Needs.checkout().resolve("build-support/compatibility").resolve(fileName);
        Set<String> recorded = new TreeSet<>(Files.exists(file) ? Files.readAllLines(file) : Set.of());
        if (Boolean.getBoolean("record")) {
            recorded.addAll(present);
            Files.write(file, recorded);
        }
        recorded.removeIf(part.negate());
        assertThat(without(recorded, present))
                .as("promised in %s, and now gone or changed", fileName)
                .isEmpty();
        assertThat(without(present, recorded))
                .as("new, and for ever once -Drecord puts it in %s", fileName)
                .isEmpty();
    }

    private static Set<String> without(Collection<String> lines, Collection<String> others) {
        Set<String> rest = new TreeSet<>(lines);
        rest.removeAll(Set.copyOf(others));
        return rest;
    }
}
