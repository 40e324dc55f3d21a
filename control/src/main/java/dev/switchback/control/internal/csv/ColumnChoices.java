package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The headings that a user has named by hand for columns, and what was read from which heading. For one thread. */
public final class ColumnChoices {
    private final List<Choice> choices = new ArrayList<>();
    private final Set<Choice> applied = new HashSet<>();
    private final Set<Use> uses = new LinkedHashSet<>();

    /**
     * A heading of a file, and what was read from it.
     *
     * @param column the column's documented name, or null if the heading was not read
     */
    public record Use(String file, String heading, @Nullable String column) {}

    private record Choice(String column, String heading) {}

    /** Names a column's heading. With an empty heading, no table has that column. */
    public void choose(String column, String heading) {
        choices.add(new Choice(column, heading));
    }

    /** How well a heading names a column, as {@link Heading#rank} says unless a choice bears on either. */
    public int rank(Heading heading, Column column) {
        for (Choice choice : choices) {
            if (choice.column().equals(column.name())) {
                if (choice.heading().isEmpty()) {
                    return Heading.NO_MATCH;
                }
                if (names(choice, heading)) {
                    return -1;
                }
            }
        }
        return heading.rank(column);
    }

    /** Notes that a heading was read as a column or, with null, that it was not read. */
    public void note(Path file, Heading heading, @Nullable Column column) {
        Use unread = new Use(file.toString(), heading.text(), null);
        uses.remove(unread);
        uses.add(column == null ? unread : new Use(unread.file(), unread.heading(), column.name()));
        choices.stream()
                .filter(choice -> column != null && choice.column().equals(column.name()) && names(choice, heading))
                .forEach(applied::add);
    }

    /** What was noted, in order. */
    public List<Use> uses() {
        return List.copyOf(uses);
    }

    /** Throws {@link InputException} for a heading that was named by hand, and that no file had. */
    public void requireAllApplied() {
        for (Choice choice : choices) {
            if (!choice.heading().isEmpty() && !applied.contains(choice)) {
                throw new InputException(
                        "no table with a column " + choice.column() + " has the heading "
                                + Spelling.quote(choice.heading()),
                        Spelling.nearest(
                                        choice.heading(),
                                        uses.stream().map(Use::heading).toList())
                                .map(near -> "Check --column; the nearest heading is " + Spelling.quote(near))
                                .orElse("Leave out --column, since this format has no columns"));
            }
        }
    }

    private static boolean names(Choice choice, Heading heading) {
        return Spelling.fold(choice.heading()).replaceAll("\\s+", " ").equals(Spelling.fold(heading.text()));
    }
}
