package dev.switchback.bench.workload;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The names that users give to an enum's constants: in lower case, with hyphens. */
public final class ParameterValues {
    private ParameterValues() {}

    /** A constant's name. */
    public static String name(Enum<?> choice) {
        return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The constant with a name, or an {@link InputException} that lists them all. */
    public static <E extends Enum<E>> E named(String what, String name, E[] choices) {
        return Arrays.stream(choices)
                .filter(choice -> name(choice).equals(name))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no " + what + " " + Spelling.quote(name),
                        "Choose from "
                                + Arrays.stream(choices)
                                        .map(ParameterValues::name)
                                        .collect(Collectors.joining(", "))));
    }

    /** A parameter's value, which must lie in a range. */
    public static int within(String what, int value, int min, int max) {
        if (value < min || value > max) {
            throw new InputException(what + "=" + value + " is out of range", "Give " + min + " to " + max);
        }
        return value;
    }
}
