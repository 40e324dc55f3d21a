package dev.switchback.control.bfd;

/** The state of a session, in the order of its codes on the wire. */
public enum BfdState {
    /** Held down by order. */
    ADMIN_DOWN,
    /** Not heard from, or just fallen. */
    DOWN,
    /** It hears the peer, which does not yet hear it. */
    INIT,
    /** Each end hears the other. */
    UP
}
