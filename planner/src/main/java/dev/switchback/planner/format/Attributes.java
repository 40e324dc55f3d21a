package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Heading;
import dev.switchback.control.internal.csv.SourceText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the named values of a node or an edge as a table's columns are read: by synonym, with a unit in the name. */
final class Attributes {
    private static final int MAX_CACHED_HEADINGS = 4096;

    private final SourceText source;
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
                    value.text().isEmpty() ? Heading.NO_MATCH : heading(value).rank(column);
            if (rank < bestRank) {
                best = value;
                bestRank = rank;
            }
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

    private Heading heading(DocumentElement value) {
        if (headings.size() > MAX_CACHED_HEADINGS) {
            headings.clear();
        }
        return headings.computeIfAbsent(value.name(), Heading::of);
    }
}
