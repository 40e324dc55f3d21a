package dev.switchback.control.plan;

/** What a table entry does with a packet: send it on one leg, or let a group choose. */
public sealed interface Action permits Leg, Action.UseGroup {
    /** The choice of one of the router's groups. */
    record UseGroup(int group) implements Action {}
}
