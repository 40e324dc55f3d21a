package dev.switchback.bench.failover;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.packet.Verdict;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongHashSet;

/**
 * How each frame of a capture must leave before a failure, after it, and while the router is changing over. These
 * outcomes come from a rehearsal on an idle router, one step at a time. Safe for any thread once it is made.
 */
public final class ExpectedFrames {
    /** The outcome of a frame that is not forwarded. */
    static final long LOST = 0;

    private static final int PORT_BITS = 20;
    private static final int COMPARED_BYTES = 64;
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    final List<byte[]> frames;
    final int inPort;
    final long[] before;
    final long[] after;

    /** The frames whose leg dies. A change of case may move others too. */
    final BitSet broken = new BitSet();

    /** The frames that have no way out after the failure. */
    private final BitSet lost = new BitSet();

    private final LongHashSet passingOutcomes = new LongHashSet();

    /**
     * Rehearses a failure and its repair.
     *
     * @param routers starts a router with the given policy
     */
    public ExpectedFrames(
            Function<ReroutePolicy, ControlLoop> routers,
            ReroutePolicy policy,
            List<byte[]> frames,
            int inPort,
            FailureTarget target) {
        this.frames = frames;
        this.inPort = inPort;
        HeldPolicy held = new HeldPolicy(policy);
        try (ControlLoop loop = routers.apply(held)) {
            Rehearsal rehearsal = new Rehearsal(loop, frames, inPort);
            before = rehearsal.outcomes();
            long[] undecided = rehearsal.outcomesUndecided(held, target.signals(), false);
            rehearsal.change(held, target.signals(), false, this::allow);
            after = rehearsal.outcomes();
            rehearsal.change(held, target.signals(), true, this::allow);
            for (int frame = 0; frame < frames.size(); frame++) {
                broken.set(frame, undecided[frame] != before[frame]);
                lost.set(frame, after[frame] == LOST || target.deadPorts().contains(portOf(after[frame])));
            }
        }
        if (broken.isEmpty()) {
            // The signal is on no leg, and only chooses a case.
            IntStream.range(0, frames.size()).forEach(frame -> broken.set(frame, after[frame] != before[frame]));
        }
        if (broken.isEmpty() && lost.isEmpty()) {
            throw new InputException(
                    "no frame of the capture depends on " + Spelling.quote(target.name()),
                    "Fail a port that the frames leave by, or leave out -p fail");
        }
    }

    /** The port that most of these frames leave by. */
    public static int busiestPort(ControlLoop loop, List<byte[]> frames, int inPort) {
        int[] counts = new int[loop.tables().ports().size()];
        for (long outcome : new Rehearsal(loop, frames, inPort).outcomes()) {
            counts[portOf(outcome)] += outcome == LOST ? 0 : 1;
        }
        return IntStream.range(0, counts.length)
                .reduce((best, port) -> counts[port] > counts[best] ? port : best)
                .orElseThrow();
    }

    /** The frames that still have a way out after the failure. */
    public List<byte[]> survivors() {
        return IntStream.range(0, frames.size())
                .filter(frame -> !lost.get(frame))
                .mapToObj(frames::get)
                .toList();
    }

    /** Fails unless every frame has a way out after the failure. */
    public void requireNoLoss(FailureTarget target) {
        if (!lost.isEmpty()) {
            throw new WorkNotDone("When " + target.name() + " fails, " + lost.cardinality() + " of the "
                    + frames.size() + " frames are lost, because the router has no backup for them."
                    + (repairsAny()
                            ? " If that is right, time the others with -p drops=skip."
                            : " There is no failover to time."));
        }
    }

    /** Whether the failure breaks the path of some frame that is then repaired. */
    public boolean repairsAny() {
        return broken.stream().anyMatch(frame -> !lost.get(frame));
    }

    /** How many frames the failure takes off a dead leg. */
    public int brokenCount() {
        return broken.cardinality();
    }

    /** The most frames from one broken frame to the next, as the capture repeats. */
    int longestGap() {
        int longest = frames.size() - broken.length() + 1 + broken.nextSetBit(0);
        for (int at = broken.nextSetBit(0), next; (next = broken.nextSetBit(at + 1)) >= 0; at = next) {
            longest = Math.max(longest, next - at);
        }
        return longest;
    }

    /** Whether a frame may leave so while the router is changing over. */
    boolean allowsInPassing(int frame, long outcome) {
        return outcome == before[frame] || outcome == after[frame] || passingOutcomes.contains(key(frame, outcome));
    }

    private void allow(long[] outcomes) {
        for (int frame = 0; frame < outcomes.length; frame++) {
            if (outcomes[frame] != before[frame] && outcomes[frame] != LOST) {
                passingOutcomes.add(key(frame, outcomes[frame]));
            }
        }
    }

    private static long key(int frame, long outcome) {
        return outcome * MIXER + frame;
    }

    /** A frame's port, under a hash of its length and of the first bytes, which hold its addresses, tags and labels. */
    static long outcome(Burst burst, int index) {
        if (burst.verdict(index) != Verdict.FORWARDED) {
            return LOST;
        }
        DirectBuffer bytes = burst.buffer();
        int offset = burst.offset(index);
        int length = burst.length(index);
        long hash = length;
        for (int at = 0; at + Long.BYTES <= Math.min(length, COMPARED_BYTES); at += Long.BYTES) {
            hash = (Long.rotateLeft(hash, 29) ^ bytes.getLong(offset + at)) * MIXER;
        }
        return ((hash ^ hash >>> 32) | 1) << PORT_BITS | burst.outPort(index);
    }

    static int portOf(long outcome) {
        return (int) (outcome & (1 << PORT_BITS) - 1);
    }
}
