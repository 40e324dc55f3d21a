package dev.switchback.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** What a test needs from its machine. A missing thing skips the test, except in CI, where it fails it. */
public final class Needs {
    private Needs() {}

    /** The top of the checkout. */
    public static Path checkout() {
        return Path.of(System.getProperty("switchback.root", ".."))
                .toAbsolutePath()
                .normalize();
    }

    /** A public data file, under {@code $DATA} or else in the data folder beside the checkout. */
    public static Path data(String relative) {
        String folder = System.getenv("DATA");
        Path file = (folder == null ? checkout().resolveSibling("shared/data") : Path.of(folder)).resolve(relative);
        that(Files.exists(file), "the public data file " + relative + " (set DATA to its folder)");
        return file;
    }

    /** An installed program, found on the PATH or among the system's daemons. */
    public static Path program(String name) {
        String folders = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
        Path found = Arrays.stream(folders.split(File.pathSeparator))
                .map(folder -> Path.of(folder).resolve(name))
                .filter(Files::isExecutable)
                .findFirst()
                .orElse(null);
        that(found != null, "the program " + name);
        return found;
    }

    /** The right to make network namespaces. */
    public static void root() {
        that("root".equals(System.getProperty("user.name")), "root");
    }

    /** Anything else. */
    public static void that(boolean present, String what) {
        if (present) {
            return;
        }
        if ("true".equals(System.getenv("CI"))) {
            fail("CI must provide " + what);
        }
        abort("needs " + what);
    }
}
