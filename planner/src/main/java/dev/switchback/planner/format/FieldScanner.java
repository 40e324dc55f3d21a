package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Steps through the lines of a text whose fields stand between spaces, passing over blank lines and comments. */
final class FieldScanner {
    private static final int MAX_LINE_CHARS = 1 << 22;
    private static final Pattern SPACES = Pattern.compile("[\\s\\h]+");

    private final SourceText source;
    private final Iterator<String> lines;
    private List<String> words = List.of();
    private long line;

    FieldScanner(SourceText source) {
        this.source = source;
        lines = source.text().lines().iterator();
    }

    /** Moves to the next line that holds something, if there is one. */
    boolean next() {
        while (lines.hasNext()) {
            String text = lines.next().strip();
            source.limit(++line, text.length(), MAX_LINE_CHARS, "characters in a line");
            words = SPACES.splitAsStream(text).filter(word -> !word.isEmpty()).toList();
            if (!words.isEmpty() && !words.get(0).startsWith("#")) {
                return true;
            }
        }
        words = List.of();
        return false;
    }

    long line() {
        return line;
    }

    List<String> all() {
        return words;
    }

    int size() {
        return words.size();
    }

    String get(int index) {
        return words.get(index);
    }

    /** Whether the line starts with a word, in any letter case. */
    boolean startsWith(String word) {
        return !words.isEmpty() && words.get(0).equalsIgnoreCase(word);
    }

    /** Requires the line to have the fields that a layout such as "from to value" lists. */
    void expect(String layout) {
        int fields = layout.split(" ", -1).length;
        if (size() != fields) {
            throw error("the line has " + size() + " fields, not " + fields, "Write it as: " + layout);
        }
    }

    /** A number that is not negative. */
    double number(int index) {
        return source.at(line, () -> Amounts.number(get(index)));
    }

    /** A whole number from 0 up to but not including a bound. */
    int index(int index, int bound, String what) {
        double number = Amounts.isBare(get(index)) ? Double.parseDouble(get(index)) : Double.NaN;
        if (number != Math.rint(number) || number >= bound) {
            throw error(
                    Spelling.quote(get(index)) + " is not " + what,
                    String.format(Locale.ROOT, "Give a whole number from 0 to %,d", bound - 1));
        }
        return (int) number;
    }

    /** A coordinate, or NaN if the text is none. */
    static double coordinate(String text) {
        return Amounts.isBare(text.startsWith("-") ? text.substring(1) : text) && !text.startsWith("-+")
                ? Double.parseDouble(text)
                : Double.NaN;
    }

    InputException error(String cause, String remedy) {
        return source.error(line, cause, remedy);
    }
}
