package dev.switchback.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Figures for people, to three digits, which is more than a benchmark can promise. */
final class FigureFormat {
    private static final List<String> TIME_UNITS = List.of("ns", "µs", "ms", "s");

    private FigureFormat() {}

    static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }

    static String time(double ns) {
        int unit = Math.max(0, Math.min(TIME_UNITS.size() - 1, (int) Math.log10(ns) / 3));
        return number(ns / Math.pow(1000, unit)) + " " + TIME_UNITS.get(unit);
    }

    /** A small ratio is shown as a fraction, as its target is. */
    static String ratio(double ratio) {
        return ratio < 0.2 ? "1/" + number(1 / ratio) : number(ratio);
    }

    static String mib(long bytes) {
        return number(bytes / (double) (1 << 20)) + " MiB";
    }

    static String bytes(@Nullable Double bytes) {
        return bytes == null
                ? ""
                : (bytes < 1000 ? number(Math.round(bytes * 100) / 100.0) : count(Math.round(bytes))) + " B";
    }

    static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }
}
