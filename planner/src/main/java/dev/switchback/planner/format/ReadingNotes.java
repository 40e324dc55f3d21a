package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.SourceText;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the user is told about a reading, each thing once. */
final class ReadingNotes {
    private static final int MAX_WARNINGS = 20;

    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    void assume(String assumption) {
        assumptions.add(assumption);
    }

    void warn(String warning) {
        if (warnings.size() <= MAX_WARNINGS) {
            warnings.add(warnings.size() < MAX_WARNINGS ? warning : "further warnings are left out");
        }
    }

    void warn(SourceText source, long line, String warning) {
        warn(source.file() + (line > 0 ? ":" + line : "") + ": " + warning);
    }

    List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }
}
