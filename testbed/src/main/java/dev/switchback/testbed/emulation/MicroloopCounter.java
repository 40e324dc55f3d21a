package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.Probe;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Counts the probes, sent one by one, that come to a router twice with the same labels. It remembers ways and not
 * probes: those of a flow that take one route keep their order, so their labels there are a step function of their
 * sequence numbers. For one thread.
 */
final class MicroloopCounter {
    private static final long NO_LABELS = 0;

    private final Long2ObjectHashMap<Visit> visits = new Long2ObjectHashMap<>();
    private final LongHashSet looped = new LongHashSet();

    private record Step(
            long fromSequence, long labels, @Nullable Step before) {}

    /** The end of one route of one flow. */
    private static final class Visit {
        final int node;
        final @Nullable Visit before;
        final boolean isReturn;
        Step latest;

        Visit(int node, @Nullable Visit before, long labels) {
            this.node = node;
            this.before = before;
            latest = new Step(0, labels, null);
            Visit earlier = before;
            while (earlier != null && earlier.node != node) {
                earlier = earlier.before;
            }
            isReturn = earlier != null;
        }

        long labelsOf(long sequence) {
            Step step = latest;
            while (step.fromSequence() > sequence && step.before() != null) {
                step = step.before();
            }
            return step.labels();
        }
    }

    /** Notes a probe that has come by a route and is now put on a wire. */
    void sent(long route, EmulatedWire wire, DirectBuffer frame, int offset, int length) {
        int flow = Probe.flow(frame, offset + length);
        long sequence = Probe.sequence(frame, offset + length);
        long labels = LabelStacks.hash(NO_LABELS, frame, offset, length);
        long key = OutcomeHash.mix(FrameTags.crossed(route, wire.arc), flow);
        Visit visit = visits.get(key);
        if (visit == null) {
            Visit before = route == FrameTags.NEW_PROBE
                    ? new Visit(wire.from, null, NO_LABELS)
                    : visits.get(OutcomeHash.mix(route, flow));
            visit = new Visit(wire.to, before, labels);
            visits.put(key, visit);
        } else if (visit.latest.labels() != labels) {
            visit.latest = new Step(sequence, labels, visit.latest);
        }
        for (Visit earlier = visit.isReturn ? visit.before : null; earlier != null; earlier = earlier.before) {
            if (earlier.node == visit.node && earlier.labelsOf(sequence) == labels) {
                looped.add((long) flow << Integer.SIZE ^ sequence);
                return;
            }
        }
    }

    long count() {
        return looped.size();
    }
}
