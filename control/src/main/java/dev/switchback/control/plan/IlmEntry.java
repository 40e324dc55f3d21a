package dev.switchback.control.plan;

/** What to do with a packet that has this label, from 16 to 1,048,575, on top. */
public record IlmEntry(int label, Action action) {}
