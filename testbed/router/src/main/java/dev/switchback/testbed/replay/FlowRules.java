package dev.switchback.testbed.replay;

import dev.switchback.control.plan.InputException;
import org.jspecify.annotations.Nullable;

/**
 * What a device may do in a {@linkplain Replay#matchFlows comparison of flows}. It is immutable. Times are in
 * nanoseconds, from 0 to 24 hours, and any other throws {@link InputException}.
 */
public final class FlowRules {
    /**
     * The device may have any hash, switch up to 50 ms early but no later than our router, and hold a frame for 100 ms.
     */
    public static final FlowRules DEFAULT = new FlowRules(false, null, null, 100_000_000);

    private static final long MAX_TIME_NS = 86_400_000_000_000L;

    final boolean sameLegs;
    final @Nullable Long maxOutageNs;
    final @Nullable Long maxEarlyNs;
    final long maxDelayNs;

    private FlowRules(boolean sameLegs, @Nullable Long maxOutageNs, @Nullable Long maxEarlyNs, long maxDelayNs) {
        this.sameLegs = sameLegs;
        this.maxOutageNs = maxOutageNs;
        this.maxEarlyNs = maxEarlyNs;
        this.maxDelayNs = maxDelayNs;
    }

    /**
     * Returns rules under which every flow must take the leg that our router gives it.
     *
     * @return a changed copy
     */
    public FlowRules sameLegs() {
        return new FlowRules(true, maxOutageNs, maxEarlyNs, maxDelayNs);
    }

    /**
     * Returns rules with a limit on late switching.
     *
     * @param timeNs how long after a failure the device may lose frames, and how long after our router it may revert
     * @return a changed copy
     */
    public FlowRules maxOutageNs(long timeNs) {
        return new FlowRules(sameLegs, checked(timeNs), maxEarlyNs, maxDelayNs);
    }

    /**
     * Returns rules with another limit on early switching.
     *
     * @param timeNs how long before an event the device may switch; unless set, 50 ms or half of the time since the
     *     event before, whichever is less
     * @return a changed copy
     */
    public FlowRules maxEarlyNs(long timeNs) {
        return new FlowRules(sameLegs, maxOutageNs, checked(timeNs), maxDelayNs);
    }

    /**
     * Returns rules with another limit on delay.
     *
     * @param timeNs how long after its input a frame may leave the device
     * @return a changed copy
     */
    public FlowRules maxDelayNs(long timeNs) {
        return new FlowRules(sameLegs, maxOutageNs, maxEarlyNs, checked(timeNs));
    }

    private static long checked(long timeNs) {
        if (timeNs < 0 || timeNs > MAX_TIME_NS) {
            throw new InputException("a limit of the comparison is " + timeNs + " ns", "Give one from 0 to 24h");
        }
        return timeNs;
    }
}
