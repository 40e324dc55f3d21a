package dev.switchback.control.plan;

import dev.switchback.forwarding.group.BucketFill;
import dev.switchback.forwarding.hash.FieldCrcHash;
import org.jspecify.annotations.Nullable;

/**
 * The timing and the limits of a router's hardware.
 *
 * @param entryBytes the width of an entry in each table, or null if the device gives none
 * @param hash its own way to choose a leg, or null if it chooses as the engine does
 */
public record Device(
        String name,
        Timing timing,
        Limits limits,
        @Nullable EntryBytes entryBytes,
        @Nullable Hash hash) {
    /** Takes no time and has no limits. */
    public static final Device IDEAL =
            new Device("ideal", new Timing(0, 0, 0, 0, 0, 0), new Limits(0, 0, 0, 0, 0, 0, 0));

    /** A device that gives no widths, and has no hash of its own. */
    public Device(String name, Timing timing, Limits limits) {
        this(name, timing, limits, null, null);
    }

    /**
     * A device's own way from a frame to a leg. Every group then has exactly {@link Limits#buckets}, if that is set.
     *
     * @param fill the policy of the groups that would otherwise have the standard one
     */
    public record Hash(FieldCrcHash function, BucketFill fill) {}

    /** The bytes that one entry of each table takes; 0 for a table that is not counted. */
    public record EntryBytes(int ilm, int fec, int nextHops, int groups, int legs, int buckets) {}

    /**
     * How long things take, in nanoseconds. A switchover takes the base, plus a time for each group, bucket and entry that it changes.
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
            long bfdMinIntervalNs,
            long switchoverPerBucketNs) {
        /** Timing in which buckets take no time. */
        public Timing(
                long losDelayNs,
                long switchoverBaseNs,
                long switchoverPerGroupNs,
                long switchoverPerEntryNs,
                long noticeDelayNs,
                long bfdMinIntervalNs) {
            this(
                    losDelayNs,
                    switchoverBaseNs,
                    switchoverPerGroupNs,
                    switchoverPerEntryNs,
                    noticeDelayNs,
                    bfdMinIntervalNs,
                    0);
        }

        /** Whether the device has flat tables, in which every entry holds its own next hop and must be rewritten. */
        public boolean flat() {
            return switchoverPerEntryNs > 0;
        }
    }

    /**
     * The most that the device holds or does; 0 for no limit.
     *
     * @param maxPush the labels that it adds to one packet, over all its lookups, nested groups and a bypass
     * @param hashDepth the labels that its hash reads
     * @param buckets the hash buckets of one group
     * @param maxLegs the legs of one group
     * @param maxIlm the incoming labels
     * @param maxFec the routes
     * @param maxBuckets the hash buckets of all groups together
     */
    public record Limits(
            int maxPush,
            int hashDepth,
            int buckets,
            int maxLegs,
            int maxGroups,
            int maxIlm,
            int maxBfdSessions,
            int maxFec,
            int maxBuckets) {
        /** Limits that leave the routes and the sum of the buckets free. */
        public Limits(
                int maxPush, int hashDepth, int buckets, int maxLegs, int maxGroups, int maxIlm, int maxBfdSessions) {
            this(maxPush, hashDepth, buckets, maxLegs, maxGroups, maxIlm, maxBfdSessions, 0, 0);
        }
    }
}
