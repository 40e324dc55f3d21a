package dev.switchback.testbed.measure;

/**
 * One stream of evenly spaced probes.
 *
 * @param demand its place among the plan's demands
 * @param number which of that demand's flows it is, from 0
 * @param source a node's number in the network, as is {@code target}
 * @param rateBps the part of the demand that it stands for, unscaled
 * @param phaseNs when its first probe leaves
 */
public record Flow(
        int demand,
        int number,
        int source,
        int target,
        int trafficClass,
        int sourcePort,
        int targetPort,
        double rateBps,
        long intervalNs,
        long phaseNs) {
    /** The time between probes, which is the resolution of this flow's outage. */
    public double intervalMs() {
        return intervalNs / 1e6;
    }
}
