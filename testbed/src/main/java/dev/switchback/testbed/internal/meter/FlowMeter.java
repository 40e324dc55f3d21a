package dev.switchback.testbed.internal.meter;

import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The analyzer of RFC 6894. It is told of each probe that arrives and of the times of faults and repairs, and measures
 * from those alone. A probe that arrives in order and on its usual path touches one cache line and allocates nothing.
 * Times run from the start of the traffic. For one thread.
 */
public final class FlowMeter {
    private static final int EXPECTED = 0;
    private static final int ROUTE = 1;
    private static final int SENT_NS = 2;
    private static final int DELIVERED = 3;
    private static final int DELAY_NS = 4;
    private static final int MAX_DELAY_NS = 5;
    private static final int FIRST_ROUTE = 6;
    private static final int FIRST_DELAY_NS = 7;
    private static final int FIELDS = 8;
    private static final long NO_ROUTE = -1;
    private static final int BEYOND_CHANCE = 16;

    private final List<Flow> flows;
    private final long[] fields;
    private final @Nullable FlowGaps[] gaps;
    private final FaultHistory history;
    private final LossOverTime losses = new LossOverTime();
    private int conclusiveLosses = 1;

    /** {@code history} must hold each fault and repair before any probe that arrives later is taken. */
    public FlowMeter(List<Flow> flows, FaultHistory history) {
        this.history = history;
        this.flows = flows;
        fields = new long[flows.size() * FIELDS];
        gaps = new FlowGaps[flows.size()];
        for (int id = 0; id < flows.size(); id++) {
            fields[id * FIELDS + ROUTE] = NO_ROUTE;
            fields[id * FIELDS + SENT_NS] =
                    flows.get(id).phaseNs() - flows.get(id).intervalNs();
        }
    }

    /** Says that queues or lossy links drop probes, so that a few lost at a flow's end do not prove it dead. */
    public void allowForSporadicLoss() {
        conclusiveLosses = BEYOND_CHANCE;
    }

    /** Says that a full queue was still dropping a flow's probes at the end, so that it has not recovered. */
    public void stillCongested(int flow) {
        gaps(flow).congested = true;
    }

    /**
     * Takes a probe that reached its target.
     *
     * @param route any number of 0 or more that differs between a flow's paths, such as the TTL
     */
    public void received(int flow, long sequence, long sentNs, long nowNs, long route) {
        int at = flow * FIELDS;
        long delayNs = nowNs - sentNs;
        fields[at + MAX_DELAY_NS] = Math.max(fields[at + MAX_DELAY_NS], delayNs);
        if (sequence != fields[at + EXPECTED] || route != fields[at + ROUTE]) {
            if (sequence < fields[at + EXPECTED]) {
                late(flow, sequence, sentNs);
                return;
            }
            changed(flow, sequence, sentNs, nowNs, route);
        }
        fields[at + EXPECTED] = sequence + 1;
        fields[at + SENT_NS] = sentNs;
        fields[at + DELAY_NS] = delayNs;
        fields[at + DELIVERED]++;
    }

    /** Takes consecutive probes that came by one route with one delay, as {@link #received} takes the first of them. */
    public void receivedTrain(int flow, long first, long count, long sentNs, long nowNs, long route) {
        int at = flow * FIELDS;
        long intervalNs = flows.get(flow).intervalNs();
        for (long taken = 0; taken < count; taken++) {
            boolean inOrder = first + taken >= fields[at + EXPECTED];
            received(flow, first + taken, sentNs + taken * intervalNs, nowNs + taken * intervalNs, route);
            if (inOrder) {
                fields[at + EXPECTED] = first + count;
                fields[at + SENT_NS] = sentNs + (count - 1) * intervalNs;
                fields[at + DELIVERED] += count - taken - 1;
                return;
            }
        }
    }

    /**
     * Ends the measurement, once nothing is in flight.
     *
     * @param sent how many probes each flow sent
     * @param steadyNs when the network last changed. A flow that lost its last probe has recovered only if it delivered
     *     one that was sent since
     */
    public List<FlowResult> finish(long[] sent, long steadyNs, long durationNs) {
        List<FlowResult> results = new ArrayList<>(flows.size());
        for (int id = 0; id < flows.size(); id++) {
            Flow flow = flows.get(id);
            int at = id * FIELDS;
            if (gaps[id] != null) {
                gaps(id).missing.closeAll();
            }
            if (fields[at + EXPECTED] < sent[id]) {
                losses.add(fields[at + SENT_NS] + flow.intervalNs(), durationNs, flow.rateBps());
            }
            results.add(result(id, sent[id], end(id, sent[id], steadyNs)));
        }
        return results;
    }

    /** The delivered traffic over time, after {@link #finish}. {@code totalBps} may include flows that lost nothing. */
    public Delivery delivery(long durationNs, double totalBps) {
        return losses.delivery(durationNs, totalBps);
    }

    private void late(int flow, long sequence, long sentNs) {
        FlowGaps own = gaps(flow);
        if (own.missing.fill(sequence, sentNs)) {
            own.reordered++;
            fields[flow * FIELDS + DELIVERED]++;
        } else {
            own.duplicated++;
        }
    }

    private void changed(int flow, long sequence, long sentNs, long nowNs, long route) {
        int at = flow * FIELDS;
        if (sequence > fields[at + EXPECTED]) {
            gaps(flow).missing.open(fields[at + EXPECTED], sequence - 1, fields[at + SENT_NS], sentNs, nowNs);
        }
        if (fields[at + ROUTE] == NO_ROUTE) {
            fields[at + FIRST_ROUTE] = route;
            fields[at + FIRST_DELAY_NS] = nowNs - sentNs;
        } else if (route != fields[at + ROUTE]) {
            long repairNs = history.lastRepairNs(nowNs);
            boolean wasAway = fields[at + ROUTE] != fields[at + FIRST_ROUTE];
            boolean returns = route == fields[at + FIRST_ROUTE] || repairNs > history.lastFaultNs(nowNs);
            gaps(flow).wentBack |= wasAway && returns && repairNs != Long.MIN_VALUE;
            gaps(flow).moved = true;
        }
        fields[at + ROUTE] = route;
    }

    private FlowResult.State end(int id, long sent, long steadyNs) {
        Flow flow = flows.get(id);
        int at = id * FIELDS;
        if (fields[at + DELIVERED] >= sent) {
            return gaps[id] != null && gaps(id).moved ? FlowResult.State.MOVED : FlowResult.State.UNAFFECTED;
        }
        long trailing = sent - fields[at + EXPECTED];
        if (gaps(id).congested && history.partitionedSinceNs(flow.source(), flow.target()) == FaultHistory.NEVER) {
            return FlowResult.State.UNRECOVERED;
        }
        if (trailing <= 0 || (fields[at + DELIVERED] > 0 && fields[at + SENT_NS] >= steadyNs)) {
            return gaps(id).onlyEndFailed() ? FlowResult.State.END_FAILED : FlowResult.State.RECOVERED;
        }
        long partitionNs = history.partitionedSinceNs(flow.source(), flow.target());
        if (partitionNs != FaultHistory.NEVER) {
            gaps(id).cutOff(fields[at + SENT_NS], partitionNs);
            return history.endsDead(flow.source()) || history.endsDead(flow.target())
                    ? FlowResult.State.END_FAILED
                    : FlowResult.State.PARTITIONED;
        }
        long lastSentNs = fields[at + SENT_NS] + trailing * flow.intervalNs() / flow.burst();
        return lastSentNs >= steadyNs && trailing >= conclusiveLosses
                ? FlowResult.State.UNRECOVERED
                : FlowResult.State.UNKNOWN;
    }

    private FlowResult result(int id, long sent, FlowResult.State state) {
        int at = id * FIELDS;
        long delivered = fields[at + DELIVERED];
        FlowResult.Delay delay = delivered == 0
                ? null
                : new FlowResult.Delay(
                        fields[at + FIRST_DELAY_NS] / 1e6,
                        fields[at + DELAY_NS] / 1e6,
                        fields[at + MAX_DELAY_NS] / 1e6);
        FlowGaps own = gaps[id];
        if (own == null) {
            return new FlowResult(flows.get(id), state, sent, delivered, 0, 0, null, null, delay);
        }
        return new FlowResult(
                flows.get(id),
                state,
                sent,
                delivered,
                own.reordered,
                own.duplicated,
                own.outage(),
                own.reversionMs(),
                delay);
    }

    private FlowGaps gaps(int flow) {
        FlowGaps own = gaps[flow];
        if (own == null) {
            int at = flow * FIELDS;
            own = new FlowGaps(
                    flows.get(flow),
                    history,
                    losses,
                    () -> fields[at + DELIVERED] == 0 ? history.pathNs : fields[at + MAX_DELAY_NS]);
            gaps[flow] = own;
        }
        return own;
    }
}
