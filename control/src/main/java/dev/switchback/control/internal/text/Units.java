package dev.switchback.control.internal.text;

import dev.switchback.control.plan.InputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and prints quantities with their units, the same in every locale. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile(
            "\\s*\\+?((?:\\d{1,30}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:[eE][+-]?\\d{1,2})?)\\h*(\\S{0,12})\\s*");
    private static final Pattern RATE_UNIT = Pattern.compile("(?i)([kmgt]?)(b|bps|b/s|bits?|bits?/s|bits?/sec)?");
    private static final Pattern BYTES = Pattern.compile("[kKMGT]?(Bps|B/s)");
    private static final Map<String, Double> NANOSECONDS = Map.of(
            "ns", 1.0, "us", 1e3, "\u03bcs", 1e3, "ms", 1e6, "msec", 1e6, "s", 1e9, "sec", 1e9, "m", 6e10, "min", 6e10,
            "h", 3.6e12);
    private static final double MAX_TIME_NS = 1e17;
    private static final MathContext SHOWN = new MathContext(4);

    private Units() {}

    /** A rate such as {@code 10G} or {@code 2.5 Gbit/s}. A bare number is bit/s. */
    public static double rateBps(String text) {
        Matcher quantity = QUANTITY.matcher(text);
        Matcher unit = RATE_UNIT.matcher(quantity.matches() ? quantity.group(2) : "?");
        if (!unit.matches() || BYTES.matcher(quantity.group(2)).matches()) {
            throw new InputException(
                    Spelling.quote(text) + " is not a rate in bits", "Write it as in 10G, 2.5Gbps or 100000");
        }
        int power = unit.group(1).isEmpty() ? 0 : "kmgt".indexOf(unit.group(1).toLowerCase(Locale.ROOT)) + 1;
        return new BigDecimal(quantity.group(1)).scaleByPowerOfTen(3 * power).doubleValue();
    }

    /** A time such as {@code 3.3ms} or {@code 2min}. A bare number is ms. */
    public static long timeNs(String text) {
        Matcher quantity = QUANTITY.matcher(text);
        Double unit = null;
        if (quantity.matches()) {
            unit = NANOSECONDS.get(quantity.group(2).isEmpty() ? "ms" : Spelling.fold(quantity.group(2)));
        }
        if (unit == null || Double.parseDouble(quantity.group(1)) * unit > MAX_TIME_NS) {
            throw new InputException(
                    Spelling.quote(text) + " is not a time", "Write it as in 500us, 3.3ms, 10s or 2min");
        }
        return Math.round(Double.parseDouble(quantity.group(1)) * unit);
    }

    /** A number that is not negative, written as {@code 0.05}, {@code 5%} or {@code 1/20}. */
    public static double ratio(String text) {
        Matcher quantity = QUANTITY.matcher(text);
        if (quantity.matches()) {
            double number = Double.parseDouble(quantity.group(1));
            String rest = quantity.group(2);
            if (rest.isEmpty() || rest.equals("%")) {
                return rest.isEmpty() ? number : number / 100;
            }
            if (rest.matches("/[1-9]\\d*")) {
                return number / Double.parseDouble(rest.substring(1));
            }
        }
        throw new InputException(
                Spelling.quote(text) + " is not a number of 0 or more", "Write it as in 0.05, 5% or 1/20");
    }

    /** A {@link #ratio} of at most 1. */
    public static double fraction(String text) {
        double ratio = ratio(text);
        if (ratio > 1) {
            throw new InputException(
                    Spelling.quote(text) + " is more than the whole", "Give a fraction from 0 to 1, or a percentage");
        }
        return ratio;
    }

    /** A rate for people, as in {@code 2.5 Gbit/s}. */
    public static String showRate(double bps) {
        int power = bps < 1000 ? 0 : Math.min(4, (int) (Math.log10(bps) / 3));
        return show(bps / Math.pow(1000, power)) + " " + (power == 0 ? "" : "kMGT".substring(power - 1, power))
                + "bit/s";
    }

    /** A fraction for people, as in {@code 12.5%}. */
    public static String showPercent(double fraction) {
        return show(100 * fraction) + "%";
    }

    /** A number for people, to four digits. */
    public static String show(double number) {
        return Double.isFinite(number)
                ? BigDecimal.valueOf(number).round(SHOWN).stripTrailingZeros().toPlainString()
                : Double.toString(number);
    }
}
