package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.LongStream;

/**
 * What the faults of one run do to one direction of a link, by the time at which a frame would reach its end. A frame
 * is hit if it passes the fault's place while the fault lasts, so the effect reaches the receiver, as does a loss of
 * light, after the delay of the rest of the way. Times are on the routers' clocks. Immutable.
 */
final class WireFaults {
    /** In the order of their starts. */
    final List<Span> spans;

    /** The times at which the wire's condition changes, rising. */
    final long[] changesNs;

    /** The start and the end of each cut, rising. */
    final long[] cutsNs;

    private final double[] losses;
    private final boolean[] dark;

    /** {@code untilNs} is {@link EventSchedule#NEVER} for a fault that is not repaired. */
    record Span(Fault fault, long fromNs, long untilNs) {}

    private WireFaults(List<Span> unsorted) {
        spans = unsorted.stream().sorted(Comparator.comparingLong(Span::fromNs)).toList();
        changesNs = spans.stream()
                .flatMapToLong(span -> LongStream.of(span.fromNs(), span.untilNs()))
                .distinct()
                .sorted()
                .toArray();
        losses = new double[changesNs.length];
        dark = new boolean[changesNs.length];
        for (Span span : spans) {
            for (int step = step(span.fromNs()); changesNs[step] < span.untilNs(); step++) {
                losses[step] = 1 - (1 - losses[step]) * (1 - span.fault().loss());
                dark[step] |= span.fault().los();
            }
        }
        cutsNs = Arrays.stream(changesNs)
                .filter(timeNs -> isCut(timeNs) != isCut(timeNs - 1))
                .toArray();
    }

    /** The arcs that some faults hit. The faults are in the order of time, and {@code originNs} is their time 0. */
    static Map<Integer, WireFaults> of(EmulationSetup setup, List<Fault> faults, long originNs) {
        Network network = setup.plan.network();
        FaultState state = new FaultState(network);
        Map<Integer, List<Span>> spans = new TreeMap<>();
        BiConsumer<FaultState.Hit, Long> end = (hit, timeNs) -> {
            long lagNs = originNs
                    + Math.round((1 - hit.fault().place(network, setup.wiring.members.arcOf(hit.arc())))
                            * setup.wiring.delayNs(hit.arc()));
            spans.computeIfAbsent(hit.arc(), arc -> new ArrayList<>())
                    .add(new Span(
                            hit.fault(), hit.fault().timeNs() + lagNs, Math.min(EventSchedule.NEVER, timeNs + lagNs)));
        };
        for (Fault fault : faults) {
            Set<FaultState.Hit> ended = state.hits();
            state.apply(fault);
            ended.removeAll(state.hits());
            ended.forEach(hit -> end.accept(hit, fault.timeNs()));
        }
        state.hits().forEach(hit -> end.accept(hit, EventSchedule.NEVER));
        Map<Integer, WireFaults> byArc = new TreeMap<>();
        spans.forEach((arc, own) -> byArc.put(arc, new WireFaults(own)));
        return byArc;
    }

    /** The share that is lost of the frames that would arrive at a time. */
    double loss(long timeNs) {
        int step = step(timeNs);
        return step < 0 ? 0 : losses[step];
    }

    boolean isCut(long timeNs) {
        return loss(timeNs) == 1;
    }

    boolean isDark(long timeNs) {
        int step = step(timeNs);
        return step >= 0 && dark[step];
    }

    /** The last fault whose effect had reached the receiver by a time. */
    Optional<Span> lastBy(long timeNs) {
        return spans.stream().filter(span -> span.fromNs() <= timeNs).reduce((earlier, later) -> later);
    }

    private int step(long timeNs) {
        int found = Arrays.binarySearch(changesNs, timeNs);
        return found >= 0 ? found : -found - 2;
    }
}
