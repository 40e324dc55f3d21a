package dev.switchback.control.plan;

/**
 * A two-way link.
 *
 * @param id unique in the network
 * @param forward from source to target
 * @param reverse from target to source
 */
public record Link(String id, int source, int target, Direction forward, Direction reverse) {
    /** One direction of a link: its capacity in bit/s, its one-way delay in milliseconds, and its IGP cost. */
    public record Direction(double capacityBps, double delayMs, double weight) {}
}
