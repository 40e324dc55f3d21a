package dev.switchback.control.plan;

import java.nio.file.Path;

/** A fault in what a user gave us. Its message is complete: file, line, cause and remedy. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** A fault that belongs to no file. */
    public InputException(String cause, String remedy) {
        this(cause + ". " + remedy + ".");
    }

    /** A fault in a file, at a line counted from 1, or 0 for the file as a whole. */
    public InputException(Path file, long line, String cause, String remedy) {
        this(place(file, line) + cause, remedy);
    }

    private InputException(String message) {
        super(message);
    }

    /** This fault, found in a value that came from the given file and line. */
    public InputException at(Path file, long line) {
        return new InputException(place(file, line) + getMessage());
    }

    private static String place(Path file, long line) {
        return file + (line > 0 ? ":" + line : "") + ": ";
    }
}
