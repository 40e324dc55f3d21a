package dev.switchback.planner.verify;

/** The moment after a failure that is judged. Cuts are silent in both, so no carrier signal falls. */
public enum Phase {
    /** BFD has found the failure, but no notice has arrived or passed its hold-off. */
    LOCAL,
    /** Every notice has gone as far as it can. */
    SETTLED
}
