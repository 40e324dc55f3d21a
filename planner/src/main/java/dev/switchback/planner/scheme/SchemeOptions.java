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
 * The values that were given for a scheme's options. A getter returns nothing for an option that was not given.
 * Immutable and thread-safe.
 *
 * @param values each option's value by its name without dashes
 */
public record SchemeOptions(Map<String, String> values) {
    /** Leaves every option at its default. */
    public static final SchemeOptions NONE = new SchemeOptions(Map.of());

    /** Copies the values, sorted by name. */
    public SchemeOptions {
        values = Collections.unmodifiableMap(new TreeMap<>(values));
    }

    /** Returns an option's value as it was given. */
    public Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /**
     * Returns whether a flag was given. A program gives one with the value {@code true}.
     *
     * @throws InputException if the value is neither {@code true} nor {@code false}
     */
    public boolean flag(String name) {
        return oneOf(name, "false", "true").equals("true");
    }

    /**
     * Returns which of a few words an option has as its value.
     *
     * @param name the option
     * @param words the allowed values, at least one, of which the first is the default
     * @throws InputException if the value is none of them
     */
    public String oneOf(String name, String... words) {
        String value = text(name).orElse(words[0]);
        if (!List.of(words).contains(value)) {
            throw new InputException(
                    "--" + name + " cannot be " + Spelling.quote(value), "Use one of " + String.join(", ", words));
        }
        return value;
    }

    /**
     * Returns an option's value as a whole number.
     *
     * @param name the option
     * @param least the lowest value allowed
     * @throws InputException unless the value has 1 to 9 digits and is at least {@code least}
     */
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

    /**
     * Returns an option's value as a number from 0 up. It may be written as {@code 0.05}, {@code 5%} or {@code 1/20}.
     *
     * @throws InputException if the value is no such number
     */
    public Optional<Double> ratio(String name) {
        return parsed(name, Units::ratio);
    }

    /**
     * Returns an option's value as a time in nanoseconds. It is written as in {@code 200ms}, and a number with no unit
     * is in milliseconds.
     *
     * @throws InputException if the value is not a time
     */
    public Optional<Long> timeNs(String name) {
        return parsed(name, Units::timeNs);
    }

    /** Returns an option's value as the name of a file, which need not exist. */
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
