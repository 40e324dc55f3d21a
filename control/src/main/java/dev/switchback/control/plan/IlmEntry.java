package dev.switchback.control.plan;

/** What to do with a packet that has this label on top. */
public record IlmEntry(int label, Action action) {}
