package dev.switchback.forwarding;

/** The targets at which a packet's way ends. */
enum Terminal implements Target {
    PUNT,
    DROP
}
