package dev.switchback.control;

/**
 * A signal at one moment.
 *
 * @param up as the engine has it
 * @param sourceUp as its session, port or link has it
 * @param falls how often the engine has switched away from it
 * @param changedNs when {@code up} last changed, or the signal was made
 */
public record SignalStatus(String name, boolean up, boolean sourceUp, boolean forced, long falls, long changedNs) {}
