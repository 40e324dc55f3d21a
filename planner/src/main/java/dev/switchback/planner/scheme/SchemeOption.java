package dev.switchback.planner.scheme;

/**
 * An option of a scheme, which becomes a flag of {@code plan} and {@code compare}. Immutable.
 *
 * @param name without its dashes, as in {@code max-paths}
 * @param valueLabel what its value is called in help, as in {@code N}; empty for a flag, which takes none
 * @param help one sentence, with the default
 */
public record SchemeOption(String name, String valueLabel, String help) {}
