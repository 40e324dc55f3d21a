package dev.switchback.control.internal.io;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Writes a file whole or not at all: beside its place, to the disk, and then by a rename. */
public final class AtomicFiles {
    private AtomicFiles() {}

    /** Produces a file's bytes. It may close the stream. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Writes text in UTF-8. */
    public static void write(Path file, String text) {
        write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Writes a file, making its folder if need be. On failure, what was there stays. */
    public static void write(Path file, Content content) {
        try (PendingFile pending = new PendingFile(file)) {
            content.writeTo(pending.stream());
            pending.commit();
        } catch (IOException e) {
            throw TextFiles.unwritable(file, e);
        }
    }

    /** Refuses a folder or a device, so that long work can fail before it starts. */
    public static void checkReplaceable(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new InputException(file, 0, "is not a regular file", "Name a file to write");
        }
    }

    /** Refuses, as well, a file that cannot be made where it is to be. It leaves nothing behind. */
    public static void checkWritable(Path file) {
        checkReplaceable(file);
        try {
            Path folder = (Files.exists(file) ? file.toRealPath() : file.toAbsolutePath()).getParent();
            while (folder != null && !Files.exists(folder)) {
                folder = folder.getParent();
            }
            // Permissions do not bind root, and say nothing of a read-only file system.
            Files.delete(Files.createTempFile(Objects.requireNonNull(folder), ".switchback-", ".partial"));
        } catch (IOException e) {
            throw TextFiles.unwritable(file, e);
        }
    }

    /** Refuses an output that is the given input, under whatever name. */
    public static void checkSpares(Path input, Path output, String remedy) {
        try {
            if (Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output)) {
                throw new InputException(input, 0, "would be overwritten by the output", remedy);
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(input, e);
        }
    }
}
