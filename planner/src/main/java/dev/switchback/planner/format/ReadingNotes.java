package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.ColumnChoices;
import dev.switchback.control.internal.csv.SourceText;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What the user is told about a reading, each thing once. */
final class ReadingNotes {
    private static final int MAX_WARNINGS = 20;
    private static final int MAX_NAMES = 12;

    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();

    private final Set<String> remarks = new LinkedHashSet<>();
    private final ColumnChoices columns = new ColumnChoices();

    /** The columns that were named by hand, and those that were read. */
    ColumnChoices columns() {
        return columns;
    }

    /** Notes something that only {@code inspect} prints, and that no plan keeps. */
    void remark(String remark) {
        remarks.add(remark);
    }

    List<String> remarks() {
        return List.copyOf(remarks);
    }

    /** The first few of some names, as in "A, B, C and 7 more". */
    static String some(Collection<String> names) {
        return names.stream().limit(MAX_NAMES).collect(Collectors.joining(", "))
                + (names.size() > MAX_NAMES ? " and " + (names.size() - MAX_NAMES) + " more" : "");
    }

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
