package dev.switchback.planner.scheme;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The values given for a scheme's options, by their names without dashes. A getter is empty for an option that was not
 * given, and throws {@link InputException} for a value that does not fit. Immutable.
 */
public record SchemeOptions(Map<String, String> values) {
    /** Every option at its default. */
    public static final SchemeOptions NONE = new SchemeOptions(Map.of());

    public SchemeOptions {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** The value as it was given. */
    public Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** Whether a flag was given, which a program does with the value {@code true}. */
    public boolean flag(String name) {
        return oneOf(name, "false", "true").equals("true");
    }

    /** One of a few words; the first is the default. */
    public String oneOf(String name, String... words) {
        String value = text(name).orElse(words[0]);
        if (!List.of(words).contains(value)) {
            throw new InputException(
                    "--" + name + " cannot be " + Spelling.quote(value), "Use one of " + String.join(", ", words));
        }
        return value;
    }

    /** A whole number of at least {@code least}. */
    public Optional<Integer> integer(String name, int least) {
        return text(name).map(value -> {
            if (!value.matches("\\d{1,9}") || Integer.parseInt(value) < least) {
                throw new InputException(
                        "--" + name + " cannot be " + Spelling.quote(value),
                        "Give a whole number of " + least + " or more");
            }
            return Integer.parseInt(value);
        });
    }

    /** A number that is not negative, which may be written as a percentage. */
    public Optional<Double> ratio(String name) {
        return parsed(name, Units::ratio);
    }

    /** A time such as {@code 200ms}; with no unit, milliseconds. */
    public Optional<Long> timeNs(String name) {
        return parsed(name, Units::timeNs);
    }

    /** A file, which need not exist. */
    public Optional<Path> file(String name) {
        return text(name).map(Path::of);
    }

    private <T> Optional<T> parsed(String name, Function<String, T> parser) {
        try {
            return text(name).map(parser);
        } catch (InputException e) {
            throw e.at(Path.of("--" + name), 0);
        }
    }
}
