package dev.switchback.forwarding;

/** The editor's side of an off-heap record, which lives while anything uses it. */
abstract class Installed {
    /** Its number in {@link RouterState#installed}, which the record holds. */
    int id;

    long record;

    /** How many entries, legs, groups and bypasses refer to it. */
    int uses;
}
