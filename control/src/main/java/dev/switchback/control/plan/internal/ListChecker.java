package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Walks lists of records, and tells a fault by its file and line or, with no file, by its place in the list. */
final class ListChecker {
    private final String subject;
    private final @Nullable EntryLines lines;
    private String section = "";
    private int entry;

    ListChecker(String subject, @Nullable EntryLines lines) {
        this.subject = subject;
        this.lines = lines;
    }

    <T> void each(String name, List<T> items, Consumer<T> check) {
        each(name, items, 0, check);
    }

    /** For a list that continues the count of earlier ones, as the legs of all groups do. */
    <T> void each(String name, List<T> items, int first, Consumer<T> check) {
        String outerSection = section;
        int outerEntry = entry;
        for (int i = 0; i < items.size(); i++) {
            if (lines != null || outerSection.isEmpty()) {
                section = name;
                entry = first + i;
            }
            check.accept(items.get(i));
        }
        section = outerSection;
        entry = outerEntry;
    }

    /** Checks one item, and tells a fault by its position in a section or, with none, by its name. */
    void at(String name, int position, Runnable check) {
        section = name;
        entry = position;
        check.run();
        section = "";
    }

    /** The position of the entry at hand in an outermost list. */
    int entry() {
        return entry;
    }

    InputException fault(String cause, String remedy) {
        if (lines != null) {
            return lines.locate(new InputException(cause, remedy), section, entry);
        }
        return new InputException(
                subject + (section.isEmpty() ? "" : ", " + section + (entry < 0 ? "" : "[" + entry + "]")) + ": "
                        + cause,
                remedy);
    }

    void require(boolean holds, String cause, String remedy) {
        if (!holds) {
            throw fault(cause, remedy);
        }
    }

    void range(String what, long value, long min, long max) {
        if (value < min || value > max) {
            throw fault(what + " is " + value, "Give one from " + min + " to " + max);
        }
    }

    /** A finite number from 0 to {@code max}. */
    void amount(String what, double value, double max) {
        if (!(value >= 0 && value <= max)) {
            throw fault(what + " is " + value, "Give one from 0 to " + (max > 1e9 ? max : Units.show(max)));
        }
    }

    void position(String what, int position, List<?> list) {
        if (position < 0 || position >= list.size()) {
            throw fault(
                    "there is no " + what + " " + position,
                    list.isEmpty() ? "Define one" : "Give one from 0 to " + (list.size() - 1));
        }
    }

    void atMost(String what, int count, int limit) {
        if (count > limit) {
            throw fault("there are " + count + " " + what + ", more than the limit of " + limit, "Use fewer");
        }
    }

    <T> void unique(Set<T> seen, T value, String what) {
        if (!seen.add(value)) {
            throw fault(what + " " + Spelling.quote(String.valueOf(value)) + " appears twice", "Keep one");
        }
    }

    <T> T parsed(String text, Function<String, T> parser, String what, String example) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw fault(Spelling.quote(text) + " is not " + what, "Write it as in " + example);
        }
    }
}
