package dev.switchback.testbed.internal.text;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lines of CSV (RFC 4180) in which text stays text when a spreadsheet opens them. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("[\\s\\h]*[=+\\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n]");
    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\t\r\n]");

    private Csv() {}

    /** One line with its line feed. Null is an empty cell, and text that looks like a formula gets an apostrophe. */
    public static String line(@Nullable Object... cells) {
        return Arrays.stream(cells).map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        if (!(value instanceof String text)) {
            return value == null ? "" : value.toString();
        }
        String inert = FORMULA.matcher(text).lookingAt() ? "'" + text : text;
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }
}
