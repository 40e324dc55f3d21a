package dev.switchback.testbed.internal.tester;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/**
 * The packets that a tester sent, in order, and which of them arrived. Outages are read off the sender's clock alone, so the
 * receiver's need not agree with it. A packet takes 12 bytes. For one thread.
 */
final class SentPackets {
    private final IntArrayList flowOf = new IntArrayList();
    private final LongArrayList timesNs = new LongArrayList();
    private final BitSet arrived = new BitSet();
    private final List<Track> flows = new ArrayList<>();

    private static final class Track {
        final String name;
        long reordered;
        long duplicated;
        long addedDelayNs;

        /** These three are of one receiver. */
        int latest = -1;

        long leastDelayNs = Long.MAX_VALUE;
        long mostDelayNs = Long.MIN_VALUE;

        Track(String name) {
            this.name = name;
        }
    }

    /** One flow's way through its packets. */
    private static final class Walk {
        long sent;
        long delivered;
        long firstNs;
        long lastNs;
        long pauseNs;
        long lastDeliveredNs;
        boolean inGap;
        boolean startsInGap;
        long outageNs;
        long outageFromNs;

        void step(long timeNs, boolean came) {
            if (sent++ == 0) {
                firstNs = timeNs;
                lastNs = timeNs;
                lastDeliveredNs = timeNs;
                startsInGap = !came;
            }
            pauseNs = Math.max(pauseNs, timeNs - lastNs);
            lastNs = timeNs;
            if (came && inGap && timeNs - lastDeliveredNs > outageNs) {
                outageNs = timeNs - lastDeliveredNs;
                outageFromNs = lastDeliveredNs;
            }
            delivered += came ? 1 : 0;
            lastDeliveredNs = came ? timeNs : lastDeliveredNs;
            inGap = !came;
        }
    }

    /** Returns the flow's number. */
    int addFlow(String name) {
        flows.add(new Track(name));
        return flows.size() - 1;
    }

    int flowCount() {
        return flows.size();
    }

    /** Returns the packet's number. */
    int add(int flow, long timeNs) {
        flowOf.addInt(flow);
        timesNs.addLong(timeNs);
        return size() - 1;
    }

    int size() {
        return flowOf.size();
    }

    String flowName(int packet) {
        return flows.get(flowOf.getInt(packet)).name;
    }

    /** Says that the arrivals from now on are timed by another clock. */
    void nextReceiver() {
        for (Track flow : flows) {
            flow.latest = -1;
            flow.leastDelayNs = Long.MAX_VALUE;
            flow.mostDelayNs = Long.MIN_VALUE;
        }
    }

    void arrive(int packet, long timeNs) {
        Track flow = flows.get(flowOf.getInt(packet));
        if (arrived.get(packet)) {
            flow.duplicated++;
            return;
        }
        arrived.set(packet);
        flow.reordered += packet < flow.latest ? 1 : 0;
        flow.latest = Math.max(flow.latest, packet);
        long delayNs = timeNs - timesNs.getLong(packet);
        flow.leastDelayNs = Math.min(flow.leastDelayNs, delayNs);
        flow.mostDelayNs = Math.max(flow.mostDelayNs, delayNs);
        flow.addedDelayNs = Math.max(flow.addedDelayNs, flow.mostDelayNs - flow.leastDelayNs);
    }

    boolean allArrived() {
        return arrived.nextClearBit(0) >= size();
    }

    List<MeasuredFlow> measure() {
        List<Walk> walks = flows.stream().map(flow -> new Walk()).toList();
        for (int packet = 0; packet < size(); packet++) {
            walks.get(flowOf.getInt(packet)).step(timesNs.getLong(packet) - timesNs.getLong(0), arrived.get(packet));
        }
        List<MeasuredFlow> measured = new ArrayList<>();
        for (int flow = 0; flow < flows.size(); flow++) {
            Track track = flows.get(flow);
            Walk walk = walks.get(flow);
            measured.add(new MeasuredFlow(
                    track.name,
                    walk.sent,
                    walk.delivered,
                    track.reordered,
                    track.duplicated,
                    walk.outageNs / 1e6,
                    walk.outageNs == 0 ? null : walk.outageFromNs / 1e6,
                    !walk.inGap,
                    walk.startsInGap,
                    walk.sent < 2
                            ? 0
                            : Math.round((double) (walk.lastNs - walk.firstNs) / (double) (walk.sent - 1)) / 1e6,
                    walk.pauseNs / 1e6,
                    track.addedDelayNs / 1e6));
        }
        return measured;
    }
}
