package dev.switchback.control.base.internal;

/** Everything that a control loop counts. */
public enum LoopCounter {
    BFD_SENT,
    BFD_RECEIVED,
    /** Failed a check of RFC 5880, section 6.8.6, on the packet alone. */
    BFD_MALFORMED,
    BFD_UNKNOWN_SESSION,
    BFD_BAD_AUTHENTICATION,
    /** Over an LSP that is Up, with another discriminator or source than the peer's. */
    BFD_WRONG_PEER,
    NOTICES_SENT,
    NOTICES_RETRANSMITTED,
    NOTICES_RECEIVED,
    NOTICES_MALFORMED,
    NOTICES_WRONG_PEER,
    NOTICES_BAD_AUTHENTICATION,
    /** Not kept, because the router holds as many as it may. */
    NOTICES_OVERFLOWED,
    /** BFD or a notice on a port that is not configured for it, or has no light. */
    WRONG_PORT,
    /** Single-hop BFD or a notice that a router has forwarded. */
    WRONG_TTL,
    /** A wrong length or checksum in the IP or UDP header. */
    BAD_DATAGRAM,
    /** Not sent, because the neighbour's MAC address is not known. */
    UNRESOLVED,
    CONTROL_QUEUE_FULL,
    HOST_QUEUE_FULL,
    PUNTED_TO_HOST,
    SIGNALS_FALLEN,
    SIGNALS_RESTORED,
    INSTALLS
}
