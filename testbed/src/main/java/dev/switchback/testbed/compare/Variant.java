package dev.switchback.testbed.compare;

import dev.switchback.planner.scheme.Scheme;
import dev.switchback.testbed.emulation.Settings;
import java.util.Map;

/**
 * One design in a {@link Comparison}. Immutable, if its scheme is.
 *
 * @param name what its row is called
 * @param options the scheme's options that it adds to the problem's or replaces, by their names without dashes
 * @param settings its devices, which its plan is made to fit, and its policy and timers
 */
public record Variant(String name, Scheme scheme, Map<String, String> options, Settings settings) {
    /** Copies the map. */
    public Variant {
        options = Map.copyOf(options);
    }
}
