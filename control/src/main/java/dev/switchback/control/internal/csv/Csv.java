package dev.switchback.control.internal.csv;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Writes lines of CSV (RFC 4180) in which text stays text when a spreadsheet opens them. Thread-safe. */
public final class Csv {
    private static final Pattern FORMULA = Pattern.compile("[\\s\\h]*[=+\\-@\uff1d\uff0b\uff0d\uff20]|[\t\r\n]");
    private static final CSVFormat QUOTED =
            CSVFormat.DEFAULT.builder().setQuoteMode(QuoteMode.ALL).get();

    private Csv() {}

    /** One line with its line feed. Null is an empty cell, and text that looks like a formula gets an apostrophe. */
    public static String line(@Nullable Object... cells) {
        return Arrays.stream(cells).map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
    }

    /** Whether a spreadsheet might run this text as a formula. */
    public static boolean isFormula(String text) {
        return FORMULA.matcher(text).lookingAt();
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
        }
        if (!(value instanceof String text) || text.isEmpty()) {
            return value == null ? "" : value.toString();
        }
        // Some spreadsheets split at semicolons and tabs too, which would start a new cell in the middle of a name.
        CSVFormat format = text.contains(";") || text.contains("\t") ? QUOTED : CSVFormat.DEFAULT;
        return format.format(isFormula(text) ? "'" + text : text);
    }
}
