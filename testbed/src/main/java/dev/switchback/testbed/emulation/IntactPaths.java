package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Explanation;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.collections.IntArrayList;

/**
 * The way of every flow through the intact network, traced once through the real engines and shared by all the runs of
 * an emulation or a sweep. A hop is one flow at one router, and keeps the frame that reached it. Immutable once made.
 */
final class IntactPaths {
    /** The heap that a hop takes, with a frame of two labels and room for its arrays to grow. */
    static final int BYTES_PER_HOP = 160;

    /** In the order of their demands and numbers. */
    final List<Flow> flows;

    /** The flows that even the intact network loses. */
    final BitSet lost = new BitSet();

    private final Network network;
    private final Wiring wiring;
    private final ExpandableArrayBuffer frames = new ExpandableArrayBuffer();
    private final BitSet perPacket = new BitSet();
    private final int[] firstHops;
    private final long[] outcomes;
    private final long[] delaysNs;
    private final int[] flowByHop;
    private final int[] frameStarts;

    /** For each hop, the arc that it leaves by, or -1 less its fate. */
    private final int[] ways;

    private final int[][] hopsByNode;
    private final Map<Long, Totals> totals = new ConcurrentHashMap<>();

    /** Sums over probes that all take their intact paths. */
    record Totals(long sent, long hops, long perPacket, long digest) {
        Totals plus(Totals other, int sign) {
            return new Totals(
                    sent + sign * other.sent,
                    hops + sign * other.hops,
                    perPacket + sign * other.perPacket,
                    digest + sign * other.digest);
        }
    }

    /** The tracer's routers must just have been switched on. */
    IntactPaths(List<Flow> flows, Tracer tracer) {
        this.flows = flows;
        network = tracer.network;
        wiring = tracer.wiring;
        firstHops = new int[flows.size() + 1];
        outcomes = new long[flows.size()];
        delaysNs = new long[flows.size()];
        IntArrayList wayList = new IntArrayList(flows.size(), Integer.MIN_VALUE);
        IntArrayList startList = new IntArrayList();
        startList.addInt(0);
        for (int id = 0; id < flows.size(); id++) {
            trace(id, tracer, wayList, startList);
            firstHops[id + 1] = wayList.size();
        }
        ways = wayList.toIntArray();
        frameStarts = startList.toIntArray();
        flowByHop = new int[ways.length];
        for (int id = 0; id < flows.size(); id++) {
            Arrays.fill(flowByHop, firstHops[id], firstHops[id + 1], id);
        }
        int[] counts = new int[network.nodes().size()];
        IntStream.range(0, ways.length).forEach(hop -> counts[node(hop)]++);
        hopsByNode = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int hop = ways.length - 1; hop >= 0; hop--) {
            hopsByNode[node(hop)][--counts[node(hop)]] = hop;
        }
    }

    /** Do not change the array. */
    int[] hopsAt(int node) {
        return hopsByNode[node];
    }

    /** The place of a hop's flow in {@link #flows}. */
    int flowOf(int hop) {
        return flowByHop[hop];
    }

    boolean leavesBy(int hop, int arc) {
        return ways[hop] == arc;
    }

    /** Passes a hop's frame through its router again, and says whether that still does the same with it. */
    boolean stillHolds(int hop, int node, Tracer tracer) {
        tracer.pass(
                node,
                inArc(hop),
                ways[hop] >= 0 ? RouterTables.NONE : flows.get(flowOf(hop)).target(),
                frames,
                frameStarts[hop],
                length(hop));
        if (tracer.perPacket != perPacket.get(hop)) {
            return false;
        }
        return ways[hop] < 0
                ? tracer.fate == -1 - ways[hop]
                : tracer.arc == ways[hop] && tracer.outputIs(frames, frameStarts[hop + 1], length(hop + 1));
    }

    List<Explanation.Choice> choices(int hop, int node, Tracer tracer) {
        return tracer.choices(node, inArc(hop), frames, frameStarts[hop], length(hop));
    }

    /** A flow's intact path as new passages, each of which is shown to {@code visitor}. Returns the first. */
    Passage passages(int id, Consumer<Passage> visitor) {
        Passage ingress = new Passage(flows.get(id), frame(firstHops[id]));
        Passage at = ingress;
        int last = firstHops[id + 1] - 1;
        for (int hop = firstHops[id]; hop < last; hop++) {
            visitor.accept(at);
            at = at.leave(Long.MIN_VALUE, ways[hop], frame(hop + 1), perPacket.get(hop), wiring);
        }
        visitor.accept(at);
        at.end(Long.MIN_VALUE, -1 - ways[last], perPacket.get(last));
        return ingress;
    }

    /** Adds a flow's rate to each arc of its intact path. */
    void addLoad(int id, double[] loadsBps) {
        for (int hop = firstHops[id]; ways[hop] >= 0; hop++) {
            loadsBps[wiring.members.arcOf(ways[hop])] += flows.get(id).rateBps();
        }
    }

    /** The result of a flow that nothing touched. */
    FlowResult unaffected(int id, long durationNs) {
        long sent = Train.sentBefore(flows.get(id), durationNs);
        double delayMs = delaysNs[id] / 1e6;
        FlowResult.Delay delay = sent == 0 ? null : new FlowResult.Delay(delayMs, delayMs, delayMs);
        return new FlowResult(flows.get(id), FlowResult.State.UNAFFECTED, sent, sent, 0, 0, null, null, delay);
    }

    /** Of all flows, if they send for this long. The scenarios of a sweep have only a few different durations. */
    Totals totals(long durationNs) {
        return totals.computeIfAbsent(durationNs, unused -> totals(IntStream.range(0, flows.size()), durationNs));
    }

    Totals totals(IntStream ids, long durationNs) {
        long[] sums = new long[4];
        ids.forEach(id -> {
            long sent = Train.sentBefore(flows.get(id), durationNs);
            sums[0] += sent;
            sums[1] += sent * (firstHops[id + 1] - firstHops[id] - 1);
            for (int hop = firstHops[id]; hop < firstHops[id + 1]; hop++) {
                sums[2] += perPacket.get(hop) ? sent : 0;
            }
            sums[3] += outcomes[id] * OutcomeHash.weight(0, sent);
        });
        return new Totals(sums[0], sums[1], sums[2], sums[3]);
    }

    private void trace(int id, Tracer tracer, IntArrayList wayList, IntArrayList startList) {
        Flow flow = flows.get(id);
        int start = startList.getInt(wayList.size());
        int length = Probe.BYTES;
        frames.putBytes(start, wiring.frame(flow));
        int node = flow.source();
        int inArc = Wiring.NO_ARC;
        long route = FrameTags.NEW_PROBE;
        while (true) {
            tracer.pass(node, inArc, flow.target(), frames, start, length);
            perPacket.set(wayList.size(), tracer.perPacket);
            start += length;
            startList.addInt(start);
            if (tracer.fate != ProbeFate.NONE) {
                break;
            }
            inArc = tracer.arc;
            node = wiring.to(inArc);
            length = tracer.length();
            if (start > ExpandableArrayBuffer.MAX_ARRAY_LENGTH - length - Probe.BYTES) {
                throw new InputException(
                        "the paths of " + flows.size() + " flows need more than 2 GiB",
                        "Lower --flows, or pick some demands with --sample");
            }
            frames.putBytes(start, tracer.buffer(), tracer.offset(), length);
            wayList.addInt(inArc);
            route = FrameTags.crossed(route, inArc);
            delaysNs[id] += wiring.delayNs(inArc);
        }
        wayList.addInt(-1 - tracer.fate);
        lost.set(id, tracer.fate != ProbeFate.DELIVERED);
        outcomes[id] = OutcomeHash.outcome(OutcomeHash.identity(flow), tracer.fate, route, delaysNs[id]);
    }

    private int inArc(int hop) {
        return hop == 0 || ways[hop - 1] < 0 ? Wiring.NO_ARC : ways[hop - 1];
    }

    private int node(int hop) {
        return inArc(hop) == Wiring.NO_ARC ? flows.get(flowOf(hop)).source() : wiring.to(inArc(hop));
    }

    private int length(int hop) {
        return frameStarts[hop + 1] - frameStarts[hop];
    }

    private byte[] frame(int hop) {
        return Arrays.copyOfRange(frames.byteArray(), frameStarts[hop], frameStarts[hop + 1]);
    }
}
