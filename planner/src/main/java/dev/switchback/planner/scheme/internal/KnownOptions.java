package dev.switchback.planner.scheme.internal;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.SchemeOptions;
import java.util.List;

/** Refuses any option that a scheme does not have. */
public final class KnownOptions {
    private KnownOptions() {}

    public static void require(SchemeOptions given, List<SchemeOption> options, String scheme) {
        List<String> known = options.stream().map(SchemeOption::name).toList();
        for (String name : given.values().keySet()) {
            if (!known.contains(name)) {
                throw new InputException(
                        "the scheme " + scheme + " has no option --" + name,
                        known.isEmpty() ? "It takes none" : "It takes --" + String.join(", --", known));
            }
        }
    }
}
