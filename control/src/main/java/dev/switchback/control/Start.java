package dev.switchback.control;

/** The state in which the BFD sessions and signals of a new control loop start. */
public enum Start {
    /** Sessions are Down, and each signal is down until its session comes Up. */
    COLD,
    /** Sessions are Down, but their signals count as up for the grace time, so that a restarted router forwards at once. */
    WARM,
    /** Sessions are Up at their final rate and at a random phase. For emulation: every peer must start the same way. */
    UP,
    /** No BFD and no notices. Signals start up, and change only by force or with a port's light. */
    MANUAL
}
