package dev.switchback.control.store;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.Versions;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;

/** Says which map of a store is complete, in one line: {@code switchback-store VERSION GENERATION CRC-32C}. */
record Manifest(long generation, long checksum) {
    private static final int VERSION = 1;
    private static final String NAME = "manifest";
    private static final Pattern HEADING = Pattern.compile("switchback-store (\\d{1,9})\\b");
    private static final Pattern LINE = Pattern.compile("switchback-store \\d+ (\\d{1,18}) (\\p{XDigit}{8})\\s*");

    /** Empty if nothing has been saved. */
    static Optional<Manifest> read(Path folder) {
        Path file = folder.resolve(NAME);
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new InputException(folder, 0, "is a file, and a store is a folder", "Name a folder");
        }
        if (Files.notExists(file)) {
            return Optional.empty();
        }
        String text = TextFiles.read(file, 1);
        Matcher heading = HEADING.matcher(text);
        if (heading.lookingAt()) {
            Versions.check(file, 1, "store", Integer.parseInt(heading.group(1)), VERSION);
        }
        Matcher line = LINE.matcher(text);
        if (!line.matches()) {
            throw new InputException(file, 1, "is not the manifest of a router's store", "Name another folder");
        }
        return Optional.of(new Manifest(Long.parseLong(line.group(1)), Long.parseLong(line.group(2), 16)));
    }

    static Path map(Path folder, long generation) {
        return folder.resolve("tables-" + generation + ".map");
    }

    static long checksum(Path file) throws IOException {
        try (CheckedInputStream in = new CheckedInputStream(Files.newInputStream(file), new CRC32C())) {
            in.transferTo(OutputStream.nullOutputStream());
            return in.getChecksum().getValue();
        }
    }

    Path map(Path folder) {
        return map(folder, generation);
    }

    void write(Path folder) {
        AtomicFiles.write(
                folder.resolve(NAME),
                String.format(Locale.ROOT, "switchback-store %d %d %08x\n", VERSION, generation, checksum));
    }
}
