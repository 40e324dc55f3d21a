package dev.switchback.testbed.emulation;

/**
 * A rough estimate of what an emulation will cost, made from shortest paths before it starts. It is good to a factor of
 * about three. Immutable.
 *
 * @param enginePasses how many frames the engines will handle
 * @param seconds the time on the wall clock
 * @param memoryBytes the memory for the flows, their paths and the frames in flight
 */
public record Forecast(double enginePasses, double seconds, long memoryBytes) {}
