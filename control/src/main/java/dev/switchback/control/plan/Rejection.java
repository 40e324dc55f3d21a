package dev.switchback.control.plan;

/** A demand that the scheme did not admit, and so does not carry in any scenario. */
public record Rejection(int demand, String reason) {}
