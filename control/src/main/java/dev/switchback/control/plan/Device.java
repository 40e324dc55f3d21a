package dev.switchback.control.plan;

/** The timing and the limits of a router's hardware. */
public record Device(String name, Timing timing, Limits limits) {
    /** Takes no time and has no limits. */
    public static final Device IDEAL =
            new Device("ideal", new Timing(0, 0, 0, 0, 0, 0), new Limits(0, 0, 0, 0, 0, 0, 0));

    /** How long things take. A switchover takes the base, plus a time for each group and each entry that it changes. */
    public record Timing(
            long losDelayNs,
            long switchoverBaseNs,
            long switchoverPerGroupNs,
            long switchoverPerEntryNs,
            long noticeDelayNs,
            long bfdMinIntervalNs) {}

    /** The most that the device holds or does; 0 for no limit. */
    public record Limits(
            int maxPush, int hashDepth, int buckets, int maxLegs, int maxGroups, int maxIlm, int maxBfdSessions) {}
}
