package dev.switchback.planner.format;

import dev.switchback.control.plan.Network;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes a test's files into its folder, and reads them. */
record Reading(Path folder) {
    static final String TRIANGLE = "source,target\nOslo,Bern\nBern,Rome\nRome,Oslo\n";

    Path write(String name, String text) {
        return write(name, text.getBytes(StandardCharsets.UTF_8));
    }

    Path write(String name, byte[] bytes) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.write(folder.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    NetworkInput input(String text) {
        return NetworkFiles.of(write("net", text)).read();
    }

    Network network(String text) {
        return input(text).network();
    }

    /** Demands over the nodes Oslo, Bern and Rome, which are 0, 1 and 2. */
    NetworkInput demands(String text) {
        return NetworkFiles.of(write("net", TRIANGLE))
                .demands(write("demands", text))
                .read();
    }
}
