package dev.switchback.planner.internal;

/** Where a long computation says how far it has got. {@code Budget::progress} is one. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
    /** Reports nothing. */
    Progress NONE = (step, done, total) -> {};

    /** Reports that {@code done} units of a step are finished, out of {@code total}, which is 0 if it is unknown. */
    void report(String step, long done, long total);
}
