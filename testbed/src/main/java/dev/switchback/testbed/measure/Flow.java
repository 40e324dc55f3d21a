package dev.switchback.testbed.measure;

/**
 * One stream of evenly spaced probes, or of evenly spaced bursts of them.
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
 * @param intervalNs the time between its probes, or between the starts of its bursts
 * @param phaseNs when its first probe leaves, from the start of the traffic
 * @param burst how many probes it sends in each interval, from 1 up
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
        long phaseNs,
        int burst) {
    /** The time between the probes of one burst, in nanoseconds. */
    public static final long BURST_SPACING_NS = 1000;

    /** A flow without bursts. */
    public Flow(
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
        this(demand, number, source, target, trafficClass, sourcePort, targetPort, rateBps, intervalNs, phaseNs, 1);
    }

    /** When a probe leaves, in nanoseconds from the start of the traffic. The first has the sequence number 0. */
    public long sentNs(long sequence) {
        return phaseNs + sequence / burst * intervalNs + sequence % burst * BURST_SPACING_NS;
    }

    /** The time between probes, which is the resolution of this flow's outage. */
    public double intervalMs() {
        return intervalNs / 1e6;
    }
}
