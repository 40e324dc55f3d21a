package dev.switchback.testbed.internal.meter;

import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What only a flow that lost, reordered or moved needs: its gaps, sorted into outages, reversions, and those that the
 * death of one of its own ends explains.
 */
final class FlowGaps {
    final MissingProbes missing = new MissingProbes(this::closed);
    long reordered;
    long duplicated;
    boolean moved;
    boolean wentBack;

    /** Whether a full queue was still dropping its probes when the run ended. */
    boolean congested;

    private final Flow flow;
    private final FaultHistory history;
    private final LossOverTime losses;
    private final LongSupplier delayNs;
    private final Longest afterFault = new Longest();
    private final Longest afterRepair = new Longest();
    private boolean endFailed;

    /** The longest of some gaps. */
    private static final class Longest {
        long startNs;
        long lengthNs;

        void offer(long beforeNs, long afterNs) {
            if (afterNs > beforeNs && afterNs - beforeNs > lengthNs) {
                startNs = beforeNs;
                lengthNs = afterNs - beforeNs;
            }
        }
    }

    /** {@code delayNs} gives the longest that a probe of the flow has taken. */
    FlowGaps(Flow flow, FaultHistory history, LossOverTime losses, LongSupplier delayNs) {
        this.flow = flow;
        this.history = history;
        this.losses = losses;
        this.delayNs = delayNs;
    }

    /** Whether it had gaps, and the failure of one of its ends explains them all. */
    boolean onlyEndFailed() {
        return endFailed && afterFault.lengthNs == 0 && afterRepair.lengthNs == 0;
    }

    /** A gap after a repair is a reversion only if the flow went back. */
    FlowResult.@Nullable Outage outage() {
        Longest longest = wentBack || afterFault.lengthNs >= afterRepair.lengthNs ? afterFault : afterRepair;
        return longest.lengthNs == 0 ? null : new FlowResult.Outage(longest.startNs / 1e6, longest.lengthNs / 1e6);
    }

    @Nullable
    Double reversionMs() {
        return wentBack ? afterRepair.lengthNs / 1e6 : null;
    }

    /** Takes the last gap of a flow that lost its path for good. What an earlier fault had cost by then is an outage. */
    void cutOff(long beforeNs, long partitionNs) {
        if (!explainByEnds(beforeNs, partitionNs, partitionNs)
                && wasOutBy(beforeNs, partitionNs, delayNs.getAsLong())) {
            afterFault.offer(beforeNs, partitionNs);
        }
    }

    private void closed(long beforeNs, long afterNs, long foundNs) {
        losses.add(beforeNs + flow.intervalNs(), afterNs, flow.rateBps());
        if (!explainByEnds(beforeNs, afterNs, foundNs)) {
            long faultNs = history.lastFaultNs(foundNs);
            long repairNs = history.lastRepairNs(foundNs);
            long lostByNs = beforeNs + flow.intervalNs() + delayNs.getAsLong();
            boolean byRepair = faultNs < beforeNs && faultNs < repairNs && repairNs <= lostByNs;
            (byRepair ? afterRepair : afterFault).offer(beforeNs, afterNs);
        }
    }

    /** Returns whether an end was down during a gap. If so, only what came before that, or long after, is an outage. */
    private boolean explainByEnds(long beforeNs, long afterNs, long foundNs) {
        FaultHistory.Downtime source = history.downtime(flow.source(), beforeNs, afterNs);
        FaultHistory.Downtime target = history.downtime(flow.target(), beforeNs, foundNs);
        if (source == null && target == null) {
            return false;
        }
        endFailed = true;
        boolean outBefore = (source == null || wasOutBy(beforeNs, source.fromNs(), 0))
                && (target == null || wasOutBy(beforeNs, target.fromNs(), delayNs.getAsLong()));
        long diedNs = afterNs;
        long backNs = beforeNs;
        for (FaultHistory.Downtime down :
                Stream.of(source, target).filter(Objects::nonNull).toList()) {
            diedNs = Math.min(diedNs, down.fromNs());
            backNs = Math.max(backNs, history.restartOverNs(down, afterNs));
        }
        if (outBefore) {
            afterFault.offer(beforeNs, diedNs);
        }
        afterFault.offer(backNs, afterNs);
        return true;
    }

    /** Whether the gap's first probe was lost too early for an event to be the cause, given its time to get there. */
    private boolean wasOutBy(long beforeNs, long eventNs, long travelNs) {
        return beforeNs + flow.intervalNs() + travelNs < eventNs;
    }
}
