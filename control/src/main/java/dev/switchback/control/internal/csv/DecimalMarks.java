package dev.switchback.control.internal.csv;

import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Rewrites numbers with decimal commas or grouped thousands in the one form that {@link Units} reads. */
final class DecimalMarks {
    /** Neither mark is known to be the decimal one. */
    static final char UNKNOWN = '?';

    private static final Pattern LEADING = Pattern.compile("\\+?([\\d.,][\\d.,'\u2019_\\h]{0,60}(?<=\\d))(.{0,30})");
    private static final Pattern SPACER = Pattern.compile("(?<=\\d)['\u2019_\\h](?=\\d{3}(?!\\d))");
    private static final Pattern AMBIGUOUS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern POINT = Pattern.compile("(?:\\d*|[1-9]\\d{0,2}(?:,\\d{2,3})*,\\d{3})(?:\\.\\d+)?");
    private static final Pattern COMMA = Pattern.compile("(?:\\d*|[1-9]\\d{0,2}(?:\\.\\d{3})+)(?:,\\d+)?");

    private DecimalMarks() {}

    /** The decimal mark that a cell proves its writer to use, or {@link #UNKNOWN}. */
    static char evidence(String cell) {
        Matcher number = LEADING.matcher(cell);
        return number.matches() ? mark(digits(number)) : UNKNOWN;
    }

    /** A cell with a decimal point and no grouping. {@code decimalMark} is asked only about the likes of 1,234. */
    static String plain(String cell, Function<String, Character> decimalMark) {
        Matcher number = LEADING.matcher(cell);
        if (!number.matches()) {
            return cell;
        }
        String digits = digits(number);
        boolean exponent = number.group(2).matches("[eE][+-]?\\d.*");
        char mark = mark(digits);
        if (AMBIGUOUS.matcher(digits).matches()) {
            mark = exponent ? digits.charAt(digits.length() - 4) : decimalMark.apply(digits);
        }
        return switch (mark) {
                    case '.' -> digits.replace(",", "");
                    case ',' -> digits.replace(".", "").replace(',', '.');
                    default -> digits;
                }
                + number.group(2);
    }

    private static String digits(Matcher number) {
        return SPACER.matcher(number.group(1)).replaceAll("");
    }

    private static char mark(String digits) {
        boolean point = POINT.matcher(digits).matches();
        if (point == COMMA.matcher(digits).matches()) {
            return UNKNOWN;
        }
        return point ? '.' : ',';
    }
}
