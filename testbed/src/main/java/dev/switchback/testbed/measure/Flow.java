package dev.switchback.testbed.measure;

/**
 * One stream of evenly spaced probes.
 *
 * @param demand the index of its demand in the plan
 * @param number which of that demand's flows it is, from 0
 * @param source the number of its ingress router in the network
 * @param target the number of its egress router
 * @param trafficClass from 0 to 7
 * @param sourcePort its UDP source port
 * @param targetPort its UDP destination port
 * @param rateBps the part of the demand that it represents, in bit/s and unscaled; 0 for a flow that the worst case
 *     added to try a leg
 * @param intervalNs the time between its probes
 * @param phaseNs when its first probe leaves, from the start of the traffic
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
