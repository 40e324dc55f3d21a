package dev.switchback.control.plan;

/** One-way traffic in bit/s between the nodes at two different positions, in a traffic class from 0 to 7. */
public record Demand(int source, int target, double rateBps, int trafficClass) {
    /** A demand of class 0. */
    public Demand(int source, int target, double rateBps) {
        this(source, target, rateBps, 0);
    }
}
