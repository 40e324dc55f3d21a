package dev.switchback.planner.verdict;

/**
 * One fact about a result. Immutable.
 *
 * @param kind what the fact is about
 * @param scenario the scenario in which it was found, or {@link #WHOLE_RESULT}
 * @param value the figure, in the unit that its kind names; larger is worse
 * @param detail the words that its kind asks for, or the empty string
 */
public record Finding(Kind kind, String scenario, double value, String detail) {
    /** In place of a scenario, for a fact that belongs to no single one. */
    public static final String WHOLE_RESULT = "";

    /** What a finding is about. Reasons are given in this order. */
    public enum Kind {
        /** Some of the work was not done, so that no target can be checked. The detail says why, as a clause. */
        NOT_RUN,

        /** The check that was asked for cannot be made, whatever the targets. The detail says why, as a sentence. */
        UNJUDGED,
        /** A router needs more than its device has. The detail says what, as a clause. */
        DEVICE_LIMIT,
        /** The tables lose traffic in a planned scenario, and the plan does not declare it. The detail is a clause. */
        UNDECLARED_LOSS,
        /** The number of demands that have a path, and that the scheme does not carry. */
        UNCARRIED,
        /** The number of demands that have a path, and a flow that never came back. */
        UNRECOVERED,
        /**
         * The tables lose traffic that has a path. The value is how long that state lasts, in milliseconds, and is
         * infinite if nothing ends it. The detail is a clause.
         */
        TABLE_LOSS,
        /** The number of packets that full queues dropped, under an overload that lasts. The detail names the link. */
        CONGESTION,
        /** The longest outage that was measured, in milliseconds. The detail may name the flow. */
        OUTAGE,
        /** The longest gap as traffic went back after a repair, in milliseconds. */
        REVERSION,
        /**
         * The shortest target that the probes are frequent enough to check, in milliseconds. It is infinite if a
         * flow's fate is unknown.
         */
        RESOLUTION,
        /** The highest load, as a fraction of capacity. The detail names the link's direction, as in {@code A>B}. */
        UTILIZATION,
        /** Traffic for a dead or cut-off destination loops. The detail is a clause. */
        STRANDED_LOOP,
        /** The fraction of the traffic with a path that the plan's own rate limits discard. */
        RATE_LIMITED,
        /** Something narrows what a pass means, as a sample does. The detail is a whole sentence. */
        CAVEAT
    }

    /** Returns a finding that belongs to no single scenario, and has no figure. */
    public static Finding of(Kind kind, String detail) {
        return new Finding(kind, WHOLE_RESULT, 0, detail);
    }
}
