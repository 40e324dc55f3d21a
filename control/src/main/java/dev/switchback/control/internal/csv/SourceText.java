package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;

/** The whole text of a user's file, and the name that messages give it. */
public record SourceText(Path file, String text) {
    /** Reads a file, refusing by name the binary ones that are given by mistake. */
    public static SourceText read(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file, 0, "is a folder", "Name a file in it");
        }
        return of(file, TextFiles.read(file, Limits.FILE_MIB));
    }

    /** Text that is already in memory. */
    public static SourceText of(Path file, String text) {
        if (text.startsWith("PK\3\4") || text.startsWith("\u00d0\u00cf\21")) {
            throw new InputException(
                    file,
                    0,
                    "is a spreadsheet workbook (.xlsx, .xls, .ods) or a zip archive",
                    "Save the sheet as CSV, or unpack the archive");
        }
        // DOS tools end a file with Ctrl-Z.
        String plain = text.endsWith("\32") ? text.substring(0, text.length() - 1) : text;
        if (plain.indexOf(0) >= 0) {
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
