package dev.switchback.bench.compare;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.math.BigDecimal;

/** Percentiles as people write them. */
public final class Percentiles {
    private Percentiles() {}

    /** Reads {@code 99.9}, {@code p99.9}, {@code 99.9%} or {@code max}. */
    public static double parse(String text) {
        String number = text.strip().replaceFirst("^[pP]", "").replaceFirst("(%|th)$", "");
        double percentile =
                number.equals("max") ? 100 : number.matches("\\d{1,3}(\\.\\d{1,9})?") ? Double.parseDouble(number) : 0;
        // Below 1, it was most likely meant as a fraction.
        if (percentile < 1 || percentile > 100) {
            throw new InputException(
                    Spelling.quote(text) + " is not a percentile", "Give 1 to 100, as in 99.9, or max");
        }
        return percentile;
    }

    /** As in {@code median}, {@code 99.9th percentile} or {@code maximum}. */
    public static String name(double percentile) {
        if (percentile == 50 || percentile == 100) {
            return percentile == 50 ? "median" : "maximum";
        }
        return BigDecimal.valueOf(percentile).stripTrailingZeros().toPlainString() + "th percentile";
    }
}
