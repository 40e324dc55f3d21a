package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Converters for options that take units. */
final class Quantities {
    private Quantities() {}

    static <T> T parse(String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (InputException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    /** A time, in nanoseconds. */
    static final class TimeNs implements ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            return parse(text, Units::timeNs);
        }
    }

    /** A rate, in bit/s. */
    static final class RateBps implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Units::rateBps);
        }
    }

    /** A number that is not negative, as in 0.05, 5% or 1/20. */
    static final class Ratio implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            return parse(text, Units::ratio);
        }
    }

    /** A limit on loads. A bare 90 is surely meant as 90%, and taken as 9,000% it would pass anything. */
    static final class Utilization implements ITypeConverter<Double> {
        private static final double MAX_BARE = 10;

        @Override
        public Double convert(String text) {
            double fraction = parse(text, Units::ratio);
            if (fraction >= MAX_BARE && !text.contains("%")) {
                throw new TypeConversionException(Spelling.quote(text) + " would be " + Units.showPercent(fraction)
                        + ". Write it as in 90% or 0.9.");
            }
            return fraction;
        }
    }
}
