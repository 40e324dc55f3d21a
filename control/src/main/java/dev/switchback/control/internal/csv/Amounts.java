package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an amount whose unit stands either beside it or in its heading. No amount is negative or infinite. */
public final class Amounts {
    private static final Pattern BARE = Pattern.compile("\\+?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d{1,3})?");
    private static final Pattern BUNDLE = Pattern.compile("([1-9]\\d{0,2}) ?[xX\u00d7*] ?(\\d.*)");
    private static final Pattern COUNT_LAST = Pattern.compile("(\\d.{0,30}\\p{L}) ?[xX\u00d7*] ?([1-9]\\d{0,2})");
    private static final Pattern CARRIER = Pattern.compile("(?i)(OC|STM)[- ]?([1-9]\\d{0,3})c?");
    private static final Pattern ETHERNET = Pattern.compile("(?i)(?<=[\\d ])(?:GE|GbE|GigE?)$");
    private static final Pattern BIT_SUFFIX = Pattern.compile("(?i)bits?ps$|bits$");
    private static final double OC_1_BPS = 51_840_000;
    private static final double KM_PER_MILE = 1.609344;
    private static final double LARGEST = 1e18;

    private Amounts() {}

    /** Whether the text is a number with no sign and no unit. */
    public static boolean isBare(String text) {
        return BARE.matcher(text).matches();
    }

    /** A number with no unit. */
    public static double number(String text) {
        if (!isBare(text)) {
            throw new InputException(
                    Spelling.quote(text) + " is not a number of 0 or more", "Write it as in 10, 2.5 or 1e6");
        }
        return bounded(Double.parseDouble(text), text);
    }

    /** A rate such as {@code 10G}, {@code 100GE}, {@code 4x10G} or {@code OC-192}. With no unit at all, bit/s. */
    public static double rateBps(String text, String unit) {
        Matcher carrier = CARRIER.matcher(text);
        if (carrier.matches()) {
            return OC_1_BPS
                    * Integer.parseInt(carrier.group(2))
                    * (carrier.group(1).length() == 3 ? 3 : 1);
        }
        Matcher bundle = BUNDLE.matcher(countFirst(text));
        boolean bundled = bundle.matches();
        String rate = withUnit(bundled ? bundle.group(2) : text, unit);
        rate = BIT_SUFFIX.matcher(ETHERNET.matcher(rate).replaceFirst("G")).replaceFirst("bit");
        return bounded((bundled ? Integer.parseInt(bundle.group(1)) : 1) * Units.rateBps(rate), text);
    }

    /** The number of members in a rate such as {@code 4x10G} or {@code 10G x 4}, or 0 if it is no such product. */
    public static int members(String text) {
        Matcher bundle = BUNDLE.matcher(countFirst(text));
        return bundle.matches() ? Integer.parseInt(bundle.group(1)) : 0;
    }

    /** A time. With no unit at all, ms. */
    public static long timeNs(String text, String unit) {
        return Units.timeNs(withUnit(text, unit)
                .replaceFirst("(?i)(?:seconds?|secs?)$", "s")
                .replaceFirst("(?i)millis$", "ms")
                .replaceFirst("(?i)micros$", "us")
                .replaceFirst("(?i)nanos$", "ns"));
    }

    /** A length in km, m or miles. With no unit at all, km. */
    public static double lengthKm(String text, String unit) {
        String length = Spelling.fold(withUnit(text, unit));
        String digits = length.replaceFirst("(?:km|m|mi|miles)$", "");
        return number(digits.strip())
                * switch (length.substring(digits.length())) {
                    case "m" -> 1e-3;
                    case "mi", "miles" -> KM_PER_MILE;
                    default -> 1;
                };
    }

    /** A fraction from 0 to 1, or a percentage. */
    public static double fraction(String text, String unit) {
        return Units.fraction(withUnit(text, unit.equals("%") || unit.equalsIgnoreCase("percent") ? "%" : ""));
    }

    private static String countFirst(String text) {
        Matcher reversed = COUNT_LAST.matcher(text);
        return reversed.matches() ? reversed.group(2) + "x" + reversed.group(1) : text;
    }

    private static String withUnit(String text, String unit) {
        return !unit.isEmpty() && isBare(text) ? text + " " + unit : text;
    }

    private static double bounded(double amount, String text) {
        if (amount > LARGEST) {
            throw new InputException(Spelling.quote(text) + " is too large", "Give at most 1e18, and check its unit");
        }
        return amount;
    }
}
