package dev.switchback.control;

import dev.switchback.control.bfd.BfdState;

/** A BFD session at one moment. Immutable. */
public sealed interface BfdStatus permits Peering.Status {
    /** The name of the signal that it drives. */
    String signal();

    /** The peer's IP address. */
    String peer();

    /** Whether it has a key. */
    boolean authenticated();

    /** Its state at this end. */
    BfdState state();

    /**
     * Why it last left Up, by the codes of RFC 5880: 1 the detection time expired, 3 the peer signalled Down, 5 the path
     * is down, 7 administratively down.
     */
    int diagnostic();

    /** My Discriminator, unsigned, by which a capture or the peer's own display knows it. */
    long discriminator();

    /** The negotiated interval between its packets in nanoseconds, before jitter. */
    long transmitIntervalNs();

    /** The negotiated detection time in nanoseconds; 0 until the peer has been heard. */
    long detectionTimeNs();

    /** How many packets it has accepted. */
    long received();

    /** How often it has left Up. */
    long falls();
}
