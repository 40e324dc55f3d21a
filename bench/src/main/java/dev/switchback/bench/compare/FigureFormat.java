package dev.switchback.bench.compare;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figures for people, to three digits, which is more than a benchmark can promise. */
public final class FigureFormat {
    private static final List<String> TIME_UNITS = List.of("ns", "µs", "ms", "s");

    private FigureFormat() {}

    public static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    public static String time(double ns) {
        int unit = Math.max(0, Math.min(TIME_UNITS.size() - 1, (int) Math.log10(ns) / 3));
        return number(ns / Math.pow(1000, unit)) + " " + TIME_UNITS.get(unit);
    }

    /** A small ratio is shown as a fraction, as its target is. */
    public static String ratio(double ratio) {
        return ratio < 0.2 ? "1/" + number(1 / ratio) : number(ratio);
    }

    public static String mib(long bytes) {
        return number(bytes / (double) (1 << 20)) + " MiB";
    }

    public static String bytes(@Nullable Double bytes) {
        return bytes == null
                ? ""
                : (bytes < 1000 ? number(Math.round(bytes * 100) / 100.0) : count(Math.round(bytes))) + " B";
    }

    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }
}
