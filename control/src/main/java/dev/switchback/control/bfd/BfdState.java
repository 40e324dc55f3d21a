package dev.switchback.control.bfd;

/** The state of a session, in the order of its codes on the wire. */
public enum BfdState {
    ADMIN_DOWN,
    DOWN,
    INIT,
    UP
}
