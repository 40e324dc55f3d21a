package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/** The whole text of a user's file, the name that messages give it, and the columns that the user has named by hand. */
public record SourceText(Path file, String text, ColumnChoices choices) {
    private static final int SNIFFED_CHARS = 1024;
    private static final int MAX_STRAY_CONTROLS = 3;

    /** Text whose columns go by their headings alone. */
    public SourceText(Path file, String text) {
        this(file, text, new ColumnChoices());
    }

    /** This text, with columns that the user has named by hand. */
    public SourceText with(ColumnChoices named) {
        return new SourceText(file, text, named);
    }

    /** Reads a file, refusing by name the binary ones that are given by mistake. */
    public static SourceText read(Path file) {
        return of(file, bytes(file));
    }

    /** A file's bytes, unpacked if they are gzipped. */
    public static byte[] bytes(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file, 0, "is a folder", "Name a file in it");
        }
        try (InputStream in = TextFiles.open(file, Limits.FILE_MIB)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    /** The text of bytes that are already in memory. */
    public static SourceText of(Path file, byte[] bytes) {
        BinaryFormats.refuse(file, bytes);
        return of(file, TextFiles.text(bytes));
    }

    /** Text that is already in memory. */
    public static SourceText of(Path file, String text) {
        // DOS tools end a file with Ctrl-Z.
        String plain = text.endsWith("\32") ? text.substring(0, text.length() - 1) : text;
        if (plain.indexOf(0) >= 0
                || plain.chars().limit(SNIFFED_CHARS).filter(c -> c < 8).count() > MAX_STRAY_CONTROLS) {
            throw new InputException(file, 0, "is binary, not text", "Give a text file, plain or gzipped");
        }
        if (plain.isBlank()) {
            throw new InputException(file, 0, "is empty", "Check that it was saved");
        }
        return new SourceText(file, plain);
    }

    /** A fault at a line, or in the file as a whole for line 0. */
    public InputException error(long line, String cause, String remedy) {
        return new InputException(file, line, cause, remedy);
    }

    /** Runs a step that knows no file, and gives its fault this file and a line. */
    public <T> T at(long line, Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            throw e.at(file, line);
        }
    }

    /** Refuses a count that is past its limit. */
    public void limit(long line, long count, int limit, String things) {
        if (count > limit) {
            throw Limits.exceeded(limit, things).at(file, line);
        }
    }
}
