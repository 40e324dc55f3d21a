package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.collections.IntArrayList;

/**
 * Snapshots of where the traffic goes. For each, one probe of every flow is marked, and the marked probes' hops are
 * logged; the rest cost nothing.
 *
 * <pre>
 *   a hop:    flow, marks, arc,       us since sent, number of labels, labels...
 *   its end:  flow, marks, -1 - fate, us since sent, 1,                node
 * </pre>
 */
final class SnapshotLog {
    static final int BEFORE = 0;
    static final int FAILED = 1;
    static final int AFTER = 2;

    private static final List<String> NAMES = List.of("before", "failed", "after");
    private static final int HEADER = 5;
    private static final int ETHER_TYPE = 12;
    private static final int IP_HEADER = 14;
    private static final short MPLS = (short) 0x8847;

    private final Network network;
    private final List<Flow> flows;
    private final long roundNs;
    private final long[] startsNs = {-1, -1, -1};
    private final IntArrayList log = new IntArrayList(1024, Integer.MIN_VALUE);
    private long latestStartNs = -1;
    private int firstInFlight;

    /** {@code roundNs} is how long each snapshot goes on marking probes. */
    SnapshotLog(Network network, List<Flow> flows, long roundNs) {
        this.roundNs = roundNs;
        this.network = network;
        this.flows = flows;
    }

    /** Marks the next probe of each flow. */
    void start(int snapshot, long nowNs) {
        startsNs[snapshot] = nowNs;
        latestStartNs = nowNs;
    }

    /** The marks of a probe that is leaving, given when its flow's last one left. */
    int marks(long previousNs, long nowNs) {
        if (previousNs >= latestStartNs) {
            return 0;
        }
        int marks = 0;
        for (int snapshot = 0; snapshot < startsNs.length; snapshot++) {
            long startNs = startsNs[snapshot];
            marks |= startNs >= 0 && previousNs < startNs && nowNs < startNs + roundNs ? 1 << snapshot : 0;
        }
        firstInFlight += marks >> BEFORE & 1;
        return marks;
    }

    /** Whether any flow's first probe is still on its way. */
    boolean awaitsFirstProbes() {
        return firstInFlight > 0;
    }

    /** Whether a probe has more than VLAN tags before its IP header. */
    static boolean isLabelled(DirectBuffer frame, int offset, int end) {
        int payload = end - Probe.BYTES + IP_HEADER;
        return labels(frame, offset, payload) < payload;
    }

    void crossed(int marks, int arc, DirectBuffer frame, int offset, int end, long nowNs) {
        begin(Probe.flow(frame, end), marks, arc, nowNs - Probe.sentNs(frame, end));
        int payload = end - Probe.BYTES + IP_HEADER;
        int top = labels(frame, offset, payload);
        log.addInt((payload - top) / Integer.BYTES);
        for (int at = top; at < payload; at += Integer.BYTES) {
            log.addInt(frame.getInt(at, ByteOrder.BIG_ENDIAN) >>> 12);
        }
    }

    void ended(int marks, int flow, int node, int fate, long ageNs) {
        firstInFlight -= marks >> BEFORE & 1;
        begin(flow, marks, -1 - fate, ageNs);
        log.addInt(1);
        log.addInt(node);
    }

    /** The snapshots that were started, with the paths of some flows in the given order. */
    List<Snapshot> snapshots(List<Integer> sampledFlows) {
        return IntStream.range(0, startsNs.length)
                .filter(snapshot -> startsNs[snapshot] >= 0)
                .mapToObj(snapshot -> snapshot(snapshot, sampledFlows))
                .toList();
    }

    private Snapshot snapshot(int snapshot, List<Integer> sampledFlows) {
        double[] loadsBps = new double[network.arcCount()];
        BitSet sampled = new BitSet();
        sampledFlows.forEach(sampled::set);
        Map<Integer, List<Trace.Hop>> hops = new HashMap<>();
        Map<Integer, Trace> traces = new HashMap<>();
        for (int at = 0; at < log.size(); at += HEADER + log.getInt(at + HEADER - 1)) {
            int flow = log.getInt(at);
            int arc = log.getInt(at + 2);
            if ((log.getInt(at + 1) >> snapshot & 1) == 0) {
                continue;
            }
            if (arc >= 0) {
                // A flow too slow to send in every round stands for those like it that were missed.
                loadsBps[arc] += flows.get(flow).rateBps()
                        * Math.max(1, (double) flows.get(flow).intervalNs() / roundNs);
            }
            if (sampled.get(flow)) {
                List<Trace.Hop> path = hops.computeIfAbsent(flow, unused -> new ArrayList<>());
                follow(at, path).ifPresent(fate -> traces.put(flow, new Trace(flows.get(flow), path, fate)));
            }
        }
        return new Snapshot(
                NAMES.get(snapshot),
                startsNs[snapshot] / 1e6,
                Arrays.stream(loadsBps).boxed().toList(),
                sampledFlows.stream().map(traces::get).filter(Objects::nonNull).toList());
    }

    /** Adds a record of the log to a path, and returns the probe's fate if that was its end. */
    private Optional<String> follow(int at, List<Trace.Hop> path) {
        int arc = log.getInt(at + 2);
        double timeMs = log.getInt(at + 3) / 1e3;
        List<Integer> rest = log.subList(at + HEADER, at + HEADER + log.getInt(at + HEADER - 1));
        List<Integer> received =
                path.isEmpty() ? List.of() : path.get(path.size() - 1).labelsOut();
        if (arc >= 0) {
            path.add(new Trace.Hop(network.from(arc), timeMs, received, arc, rest));
            return Optional.empty();
        }
        int fate = -1 - arc;
        if (fate != ProbeFate.LINK_DOWN && fate != ProbeFate.LINK_LOSS) {
            path.add(new Trace.Hop(rest.get(0), timeMs, received, Trace.Hop.NO_ARC, List.of()));
        }
        return Optional.of(ProbeFate.NAMES.get(fate));
    }

    /** Where the label stack starts, past any VLAN tags; the payload's offset if there is none. */
    private static int labels(DirectBuffer frame, int offset, int payload) {
        int type = offset + ETHER_TYPE;
        while (type + Short.BYTES < payload && frame.getShort(type, ByteOrder.BIG_ENDIAN) != MPLS) {
            type += Integer.BYTES;
        }
        return type + Short.BYTES;
    }

    private void begin(int flow, int marks, int arcOrFate, long ageNs) {
        log.addInt(flow);
        log.addInt(marks);
        log.addInt(arcOrFate);
        log.addInt((int) Math.round(ageNs / 1e3));
    }
}
