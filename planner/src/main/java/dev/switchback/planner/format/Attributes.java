package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Heading;
import dev.switchback.control.internal.csv.SourceText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the named values of a node or an edge as a table's columns are read: by synonym, with a unit in the name. */
final class Attributes {
    private static final int MAX_CACHED_HEADINGS = 4096;

    private static final int MAX_NOTED = 256;

    private final SourceText source;
    private final Set<String> taken = new HashSet<>();
    private final Set<String> noted = new HashSet<>();
    private final Map<String, Heading> headings = new HashMap<>();

    Attributes(SourceText source) {
        this.source = source;
    }

    /** The first of the values that best match a column, passing over empty ones. */
    Optional<DocumentElement> find(List<DocumentElement> values, Column column) {
        DocumentElement best = null;
        int bestRank = Heading.NO_MATCH;
        for (DocumentElement value : values) {
            int rank =
                    value.text().isEmpty() ? Heading.NO_MATCH : source.choices().rank(heading(value), column);
            if (rank < bestRank) {
                best = value;
                bestRank = rank;
            }
        }
        if (best != null && taken.add(best.name())) {
            noted.add(best.name());
            source.choices().note(source.file(), heading(best), column);
        }
        return Optional.ofNullable(best);
    }

    /** A value's text, or empty. */
    String text(List<DocumentElement> values, Column column) {
        return find(values, column).map(DocumentElement::text).orElse("");
    }

    /** A value that an element cannot do without. */
    DocumentElement require(DocumentElement owner, List<DocumentElement> values, Column column) {
        return find(values, column)
                .orElseThrow(() -> source.error(owner.line(), "this entry has no " + column.name(), "Give it one"));
    }

    /** A value as a parser of text and unit reads it, or NaN if there is none. */
    double amount(
            List<DocumentElement> values, Column column, java.util.function.ToDoubleBiFunction<String, String> parser) {
        return find(values, column)
                .map(value -> source.at(
                        value.line(),
                        () -> parser.applyAsDouble(value.text(), heading(value).unit())))
                .orElse(Double.NaN);
    }

    /** Whether the value of a column is named as a round trip. */
    boolean isRoundTrip(List<DocumentElement> values, Column column) {
        return find(values, column).filter(value -> heading(value).roundTrip()).isPresent();
    }

    /** Notes the values that no column has taken, as far as there is room. */
    void noteUnread(List<DocumentElement> values) {
        for (DocumentElement value : values) {
            if (!value.name().isEmpty() && noted.size() < MAX_NOTED && noted.add(value.name())) {
                source.choices().note(source.file(), heading(value), null);
            }
        }
    }

    /** Notes that a value was read, though not as a column. */
    void noteRead(String name) {
        noted.add(name);
    }

    private Heading heading(DocumentElement value) {
        if (headings.size() > MAX_CACHED_HEADINGS) {
            headings.clear();
        }
        return headings.computeIfAbsent(value.name(), Heading::of);
    }
}
