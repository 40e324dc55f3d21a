package dev.switchback.control;

/** The steps from a fault to a failover, and back. */
public enum SignalEvent {
    /** Its session, port or link went down, and the hold-off starts. */
    SOURCE_DOWN,
    /** The hold-off has passed and the signal falls; the device's switchover starts. */
    DETECTED,
    /** The engine avoids it. */
    SWITCHED,
    /** Its session, port or link came up, and the wait to restore starts. */
    SOURCE_UP,
    /** The wait has passed and the signal is restored; the device's switchover starts. */
    RESTORED,
    /** The engine uses it again. */
    REVERTED
}
