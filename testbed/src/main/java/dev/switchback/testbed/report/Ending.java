package dev.switchback.testbed.report;

import com.fasterxml.jackson.annotation.JsonProperty;

/** How a scenario or a flow ended, from the worst to the mildest. Each has exactly one fate. */
enum Ending {
    /** Traffic that has a path does not come back, or is never carried. */
    @JsonProperty("lost")
    LOST,
    /** An outage is over the target. */
    @JsonProperty("late")
    LATE,
    /** It fails for another reason, such as a load over the limit. */
    @JsonProperty("failed")
    FAILED,
    /** It passes, but a link is over its capacity. */
    @JsonProperty("overloaded")
    OVERLOADED,
    /** Traffic has no path left, which fails no target. */
    @JsonProperty("cutOff")
    CUT_OFF,
    /** A flow lost probes, but sends too rarely to be timed. */
    @JsonProperty("untimed")
    UNTIMED,
    /** Its outage is within the target. */
    @JsonProperty("good")
    GOOD,
    /** It has no outage. */
    @JsonProperty("unharmed")
    UNHARMED
}
