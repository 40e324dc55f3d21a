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

/**
 * Says which map of a store is complete, and how much of its log of edits, in one line.
 *
 * <pre>
 *   switchback-store 1 GENERATION CRC-32C
 *   switchback-store 2 GENERATION CRC-32C LOG_BYTES LOG_CHECKSUM
 * </pre>
 */
record Manifest(int version, long generation, long checksum, long logBytes, long logChecksum) {
    private static final int NEWEST_VERSION = 2;
    private static final String NAME = "manifest";
    private static final Pattern HEADING = Pattern.compile("switchback-store (\\d{1,9})\\b");
    private static final Pattern LINE = Pattern.compile(
            "switchback-store (\\d{1,9}) (\\d{1,18}) (\\p{XDigit}{8})(?: (\\d{1,18}) (\\p{XDigit}{8}))?\\s*");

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
            Versions.check(file, 1, "store", Integer.parseInt(heading.group(1)), NEWEST_VERSION);
        }
        Matcher line = LINE.matcher(text);
        if (!line.matches() || (Integer.parseInt(line.group(1)) == 1) != (line.group(4) == null)) {
            throw new InputException(file, 1, "is not the manifest of a router's store", "Name another folder");
        }
        boolean hasLog = line.group(4) != null;
        return Optional.of(new Manifest(
                Integer.parseInt(line.group(1)),
                Long.parseLong(line.group(2)),
                Long.parseLong(line.group(3), 16),
                hasLog ? Long.parseLong(line.group(4)) : 0,
                hasLog ? Long.parseLong(line.group(5), 16) : 0));
    }

    static boolean isNewer(Path folder) {
        try {
            Matcher heading = HEADING.matcher(TextFiles.read(folder.resolve(NAME), 1));
            return heading.lookingAt() && Integer.parseInt(heading.group(1)) > NEWEST_VERSION;
        } catch (InputException unreadable) {
            return false;
        }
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

    Path log(Path folder) {
        return folder.resolve("edits-" + generation + ".log");
    }

    Manifest withLog(long bytes, long newChecksum) {
        return new Manifest(NEWEST_VERSION, generation, checksum, bytes, newChecksum);
    }

    void write(Path folder) {
        String log = version == 1 ? "" : String.format(Locale.ROOT, " %d %08x", logBytes, logChecksum);
        AtomicFiles.write(
                folder.resolve(NAME),
                String.format(Locale.ROOT, "switchback-store %d %d %08x%s\n", version, generation, checksum, log));
    }
}
