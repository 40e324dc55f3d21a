package dev.switchback.testbed.emulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Splits one flow into its trains, wherever a router's outcome changed or a wire was cut or repaired under it. */
final class TrainSplitter {
    private final Map<Integer, WireFaults> faults;
    private final long originNs;
    private final List<Train> trains = new ArrayList<>();

    /** What the probes have behind them when they reach a passage. */
    private record Way(long route, int hops, int perPacket) {}

    private TrainSplitter(Map<Integer, WireFaults> faults, long originNs) {
        this.faults = faults;
        this.originNs = originNs;
    }

    /** The trains in the order in which they were sent. They leave no time out, from {@code originNs} on. */
    static List<Train> split(Passage ingress, Map<Integer, WireFaults> faults, long originNs) {
        TrainSplitter splitter = new TrainSplitter(faults, originNs);
        splitter.atRouter(ingress, originNs, Long.MAX_VALUE, new Way(FrameTags.NEW_PROBE, 0, 0), null);
        return splitter.trains;
    }

    private void atRouter(Passage passage, long fromNs, long untilNs, Way way, @Nullable Passage cause) {
        List<Passage.Outcome> outcomes = passage.outcomes;
        for (int i = 0; i < outcomes.size(); i++) {
            Passage.Outcome outcome = outcomes.get(i);
            long startNs = Math.max(fromNs, outcome.fromNs());
            long endNs = i + 1 < outcomes.size()
                    ? Math.min(untilNs, outcomes.get(i + 1).fromNs())
                    : untilNs;
            if (startNs >= endNs) {
                continue;
            }
            Passage ownCause = outcome.fromNs() > fromNs ? passage : cause;
            int perPacket = way.perPacket() + (outcome.perPacket() ? 1 : 0);
            Passage next = outcome.next();
            if (next == null) {
                add(startNs, endNs, outcome.fate(), passage, new Way(way.route(), way.hops(), perPacket), ownCause);
            } else {
                onWire(
                        next,
                        startNs,
                        endNs,
                        new Way(FrameTags.crossed(way.route(), next.inArc), way.hops() + 1, perPacket),
                        ownCause);
            }
        }
    }

    private void onWire(Passage next, long fromNs, long untilNs, Way way, @Nullable Passage cause) {
        WireFaults wire = faults.get(next.inArc);
        if (wire == null) {
            atRouter(next, fromNs, untilNs, way, cause);
            return;
        }
        int found = Arrays.binarySearch(wire.cutsNs, fromNs + next.ageNs);
        long startNs = fromNs;
        for (int edge = found >= 0 ? found + 1 : -found - 1; startNs < untilNs; edge++) {
            boolean lasts = edge == wire.cutsNs.length || wire.cutsNs[edge] == EventSchedule.NEVER;
            long endNs = lasts ? untilNs : Math.min(untilNs, wire.cutsNs[edge] - next.ageNs);
            Passage ownCause = startNs == fromNs ? cause : null;
            if (edge % 2 == 1) {
                add(startNs, endNs, ProbeFate.LINK_DOWN, next, way, ownCause);
            } else {
                atRouter(next, startNs, endNs, way, ownCause);
            }
            startNs = endNs;
        }
    }

    private void add(long fromNs, long untilNs, int fate, Passage end, Way way, @Nullable Passage cause) {
        trains.add(new Train(
                fromNs - originNs,
                untilNs == Long.MAX_VALUE ? untilNs : untilNs - originNs,
                fate,
                end,
                way.route(),
                way.hops(),
                way.perPacket(),
                cause));
    }
}
