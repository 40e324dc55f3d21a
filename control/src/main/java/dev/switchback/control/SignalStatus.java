package dev.switchback.control;

/** A signal at one moment. Immutable. */
public sealed interface SignalStatus permits LiveSignal.Status {
    /** Its name in the tables. */
    String name();

    /** Whether it is up in the engine. */
    boolean up();

    /** Whether its session, port or link is up. */
    boolean sourceUp();

    /** Whether {@link ControlLoop#force} holds it. */
    boolean forced();

    /** How often the engine has switched away from it. */
    long falls();

    /** When {@link #up} last changed, or the signal was made, in nanoseconds on the host's clock. */
    long changedNs();
}
