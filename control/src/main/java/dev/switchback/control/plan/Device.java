package dev.switchback.control.plan;

/** The timing and the limits of a router's hardware. */
public record Device(String name, Timing timing, Limits limits) {
    /** Takes no time and has no limits. */
    public static final Device IDEAL =
            new Device("ideal", new Timing(0, 0, 0, 0, 0, 0), new Limits(0, 0, 0, 0, 0, 0, 0));

    /**
     * How long things take, in nanoseconds. A switchover takes the base, plus a time for each group and each entry that it
     * changes.
     *
     * @param losDelayNs from the loss of light until the router notices
     * @param noticeDelayNs at each router, before a notice is acted on and passed on
     * @param bfdMinIntervalNs the shortest interval at which BFD sends or receives
     */
    public record Timing(
            long losDelayNs,
            long switchoverBaseNs,
            long switchoverPerGroupNs,
            long switchoverPerEntryNs,
            long noticeDelayNs,
            long bfdMinIntervalNs) {}

    /**
     * The most that the device holds or does; 0 for no limit.
     *
     * @param maxPush the labels that it adds to one packet, over all its lookups, nested groups and a bypass
     * @param hashDepth the labels that its hash reads
     * @param buckets the hash buckets of one group
     * @param maxLegs the legs of one group
     * @param maxIlm the incoming labels
     */
    public record Limits(
            int maxPush, int hashDepth, int buckets, int maxLegs, int maxGroups, int maxIlm, int maxBfdSessions) {}
}
