package dev.switchback.control.internal.json;

import dev.switchback.control.plan.InputException;
import java.nio.file.Path;

/** Refuses a stored format that this build does not know. */
public final class Versions {
    private Versions() {}

    public static void check(JsonValue version, String format, int known) {
        check(version.file(), version.line(), format, version.integer(), known);
    }

    /** Throws unless {@code found} is from 1 to {@code known}. */
    public static void check(Path file, int line, String format, int found, int known) {
        if (found < 1 || found > known) {
            throw new InputException(
                    file,
                    line,
                    "is a " + format + " of format version " + found + ", but this Switchback reads version " + known,
                    found > known ? "Use a newer Switchback" : "Check that it is the right file");
        }
    }
}
