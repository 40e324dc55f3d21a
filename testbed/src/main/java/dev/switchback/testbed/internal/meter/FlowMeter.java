package dev.switchback.testbed.internal.meter;

import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.util.ArrayList;
import java.util.Arrays;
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
    private final @Nullable Trouble[] troubles;
    private final LossOverTime losses = new LossOverTime();
    private int conclusiveLosses = 1;
    private long[] faultsNs = {};
    private long[] repairsNs = {};

    public FlowMeter(List<Flow> flows) {
        this.flows = flows;
        fields = new long[flows.size() * FIELDS];
        troubles = new Trouble[flows.size()];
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

    /** Notes a fault or a repair, in the order of time and before any probe that arrives later. */
    public void mark(boolean repair, long nowNs) {
        if (repair) {
            repairsNs = with(repairsNs, nowNs);
        } else {
            faultsNs = with(faultsNs, nowNs);
        }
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

    /**
     * Ends the measurement, once nothing is in flight.
     *
     * @param sent how many probes each flow sent
     * @param steadyNs when the network last changed. A flow that lost its last probe has recovered only if it delivered
     *     one that was sent since
     */
    public List<FlowResult> finish(long[] sent, long steadyNs, long durationNs, FaultState faultState) {
        List<FlowResult> results = new ArrayList<>(flows.size());
        for (int id = 0; id < flows.size(); id++) {
            Flow flow = flows.get(id);
            int at = id * FIELDS;
            if (troubles[id] != null) {
                trouble(id).gaps.closeAll();
            }
            if (fields[at + EXPECTED] < sent[id]) {
                losses.add(fields[at + SENT_NS] + flow.intervalNs(), durationNs, flow.rateBps());
            }
            results.add(result(id, sent[id], state(id, sent[id], steadyNs, faultState)));
        }
        return results;
    }

    /** The delivered traffic over time, after {@link #finish}. */
    public Delivery delivery(long durationNs) {
        return losses.delivery(
                durationNs, flows.stream().mapToDouble(Flow::rateBps).sum());
    }

    private void late(int flow, long sequence, long sentNs) {
        Trouble trouble = trouble(flow);
        if (trouble.gaps.fill(sequence, sentNs)) {
            trouble.reordered++;
            fields[flow * FIELDS + DELIVERED]++;
        } else {
            trouble.duplicated++;
        }
    }

    private void changed(int flow, long sequence, long sentNs, long nowNs, long route) {
        int at = flow * FIELDS;
        if (sequence > fields[at + EXPECTED]) {
            trouble(flow).gaps.open(fields[at + EXPECTED], sequence - 1, fields[at + SENT_NS], sentNs, nowNs);
        }
        if (fields[at + ROUTE] == NO_ROUTE) {
            fields[at + FIRST_ROUTE] = route;
            fields[at + FIRST_DELAY_NS] = nowNs - sentNs;
        } else if (route != fields[at + ROUTE]) {
            long repairNs = latest(repairsNs, nowNs);
            boolean wasAway = fields[at + ROUTE] != fields[at + FIRST_ROUTE];
            boolean returns = route == fields[at + FIRST_ROUTE] || repairNs > latest(faultsNs, nowNs);
            trouble(flow).wentBack |= wasAway && returns && repairNs != Long.MIN_VALUE;
            trouble(flow).moved = true;
        }
        fields[at + ROUTE] = route;
    }

    private FlowResult.State state(int id, long sent, long steadyNs, FaultState faultState) {
        Flow flow = flows.get(id);
        int at = id * FIELDS;
        if (fields[at + DELIVERED] >= sent) {
            return troubles[id] != null && trouble(id).moved ? FlowResult.State.MOVED : FlowResult.State.UNAFFECTED;
        }
        if (faultState.everFailed(flow.source()) || faultState.everFailed(flow.target())) {
            return FlowResult.State.END_FAILED;
        }
        long trailing = sent - fields[at + EXPECTED];
        if (trailing <= 0 || (fields[at + DELIVERED] > 0 && fields[at + SENT_NS] >= steadyNs)) {
            return FlowResult.State.RECOVERED;
        }
        if (!faultState.hasPath(flow.source(), flow.target())) {
            return FlowResult.State.PARTITIONED;
        }
        long lastSentNs = fields[at + SENT_NS] + trailing * flow.intervalNs();
        return lastSentNs >= steadyNs && trailing >= conclusiveLosses
                ? FlowResult.State.UNRECOVERED
                : FlowResult.State.UNKNOWN;
    }

    private FlowResult result(int id, long sent, FlowResult.State state) {
        int at = id * FIELDS;
        FlowResult.Delay delay = fields[at + DELIVERED] == 0
                ? null
                : new FlowResult.Delay(
                        fields[at + FIRST_DELAY_NS] / 1e6,
                        fields[at + DELAY_NS] / 1e6,
                        fields[at + MAX_DELAY_NS] / 1e6);
        Trouble trouble = troubles[id];
        if (trouble == null) {
            return new FlowResult(flows.get(id), state, sent, fields[at + DELIVERED], 0, 0, null, null, delay);
        }
        return new FlowResult(
                flows.get(id),
                state,
                sent,
                fields[at + DELIVERED],
                trouble.reordered,
                trouble.duplicated,
                state == FlowResult.State.RECOVERED ? trouble.outage() : null,
                trouble.wentBack ? trouble.afterRepair.lengthNs / 1e6 : null,
                delay);
    }

    private Trouble trouble(int flow) {
        Trouble trouble = troubles[flow];
        if (trouble == null) {
            trouble = new Trouble(flow);
            troubles[flow] = trouble;
        }
        return trouble;
    }

    private static long[] with(long[] times, long timeNs) {
        long[] longer = Arrays.copyOf(times, times.length + 1);
        longer[times.length] = timeNs;
        return longer;
    }

    private static long latest(long[] times, long untilNs) {
        int found = Arrays.binarySearch(times, untilNs);
        int index = found >= 0 ? found : -found - 2;
        return index < 0 ? Long.MIN_VALUE : times[index];
    }

    /** The longest of some gaps. */
    private static final class Longest {
        long startNs;
        long lengthNs;

        void offer(long beforeNs, long afterNs) {
            if (afterNs - beforeNs > lengthNs) {
                startNs = beforeNs;
                lengthNs = afterNs - beforeNs;
            }
        }
    }

    /** What only a flow that lost, reordered or moved needs. */
    private final class Trouble {
        final MissingProbes gaps = new MissingProbes(this::closed);
        final Longest afterFault = new Longest();
        final Longest afterRepair = new Longest();
        final int id;
        long reordered;
        long duplicated;
        boolean moved;
        boolean wentBack;

        Trouble(int id) {
            this.id = id;
        }

        /** A gap after a repair is a reversion only if the flow went back. */
        FlowResult.@Nullable Outage outage() {
            Longest longest = wentBack || afterFault.lengthNs >= afterRepair.lengthNs ? afterFault : afterRepair;
            return longest.lengthNs == 0 ? null : new FlowResult.Outage(longest.startNs / 1e6, longest.lengthNs / 1e6);
        }

        private void closed(long beforeNs, long afterNs, long foundNs) {
            Flow flow = flows.get(id);
            losses.add(beforeNs + flow.intervalNs(), afterNs, flow.rateBps());
            long faultNs = latest(faultsNs, foundNs);
            long repairNs = latest(repairsNs, foundNs);
            long lostByNs = beforeNs + flow.intervalNs() + fields[id * FIELDS + MAX_DELAY_NS];
            boolean byRepair = faultNs < beforeNs && faultNs < repairNs && repairNs <= lostByNs;
            (byRepair ? afterRepair : afterFault).offer(beforeNs, afterNs);
        }
    }
}
