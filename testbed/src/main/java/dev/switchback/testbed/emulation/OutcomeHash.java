package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Flow;

/**
 * The hash behind a run's digest: a sum, over all probes, of what became of each. A probe's term is the hash of its
 * outcome times the step that its sequence number makes in a random function. The terms of a train therefore telescope,
 * and neither the order of the probes nor their grouping into trains changes the sum.
 */
final class OutcomeHash {
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private OutcomeHash() {}

    /** What tells a flow from the others of any run. */
    static long identity(Flow flow) {
        return mix(mix(flow.demand(), flow.number()), (long) flow.sourcePort() << 32 | flow.targetPort());
    }

    /** A flow's probe ended so, after this route and this long. */
    static long outcome(long identity, int fate, long route, long ageNs) {
        return mix(identity + route, ageNs << 8 | fate) | 1;
    }

    /** The factor on the outcome of the probes from {@code first} up to but not including {@code end}. */
    static long weight(long first, long end) {
        return mix(end, 0) - mix(first, 0);
    }

    static long mix(long hash, long value) {
        long mixed = (hash + 1) * GOLDEN_RATIO + value;
        mixed = (mixed ^ mixed >>> 32) * GOLDEN_RATIO;
        mixed = (mixed ^ mixed >>> 29) * GOLDEN_RATIO;
        return mixed ^ mixed >>> 32;
    }
}
