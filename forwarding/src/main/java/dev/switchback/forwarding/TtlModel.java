package dev.switchback.forwarding;

/** How the TTL of a label relates to that of the header beneath it (RFC 3443). */
public enum TtlModel {
    /** A push copies the TTL beneath it, and a pop writes the label's to the header that it exposes. */
    UNIFORM,
    /**
     * A push uses a configured TTL, and a pop decrements and checks the exposed header. The model has no
     * penultimate-hop popping: a router that pops and forwards acts as the egress.
     */
    PIPE,
    /** As {@link #PIPE}, but a penultimate hop checks the label's TTL and leaves the exposed header alone. */
    SHORT_PIPE
}
