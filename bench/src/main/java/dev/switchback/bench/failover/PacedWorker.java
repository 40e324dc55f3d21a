package dev.switchback.bench.failover;

import static dev.switchback.bench.failover.FailureSchedule.FAILED;
import static dev.switchback.bench.failover.FailureSchedule.INTACT;
import static dev.switchback.bench.failover.FailureSchedule.REPAIRING;
import static dev.switchback.bench.failover.FailureSchedule.STAGES;

import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Worker;
import dev.switchback.forwarding.packet.Verdict;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Forwards a capture over and over, each frame when it is due, as a worker does that polls a card. It checks every frame,
 * and notes when the repaired ones left. A frame leaves when its burst has been forwarded.
 *
 * <p>One thread calls {@link #step}. The control thread reads the plain fields only after {@link #seenStep} says so.
 */
final class PacedWorker {
    private static final long NEVER = Long.MAX_VALUE;
    private static final long MAX_LAG_NS = TimeUnit.SECONDS.toNanos(2);

    /** The latest step of the schedule in which this worker has seen the broken frames leave as they should. */
    volatile long seenStep = -1;

    /** Set by the worker when no more than a burst is waiting, and cleared by the control thread to ask again. */
    volatile boolean onTime;

    /** From the failure's due time to the first frame that was due after it, and that left by a backup. */
    long firstRepairedNs;

    /** From the same to the first such frame after which every frame took its final path. */
    long lastRepairedNs;

    /** The frames that left by a dead leg after the failure was due. */
    long deadFrames;

    long sent;
    long longestLagNs;

    private final Worker worker;
    private final CopyingFrameSource source;
    private final ExpectedFrames expected;
    private final FailureSchedule schedule;
    private final OfferedLoad load;
    private final LongSupplier clockNs;
    private final double spacingNs;
    private final double offsetNs;
    private long failure = -1;
    private long failureDueNs;

    PacedWorker(
            Worker worker,
            int number,
            CopyingFrameSource source,
            ExpectedFrames expected,
            FailureSchedule schedule,
            OfferedLoad load,
            LongSupplier clockNs) {
        this.worker = worker;
        this.source = source;
        this.expected = expected;
        this.schedule = schedule;
        this.load = load;
        this.clockNs = clockNs;
        spacingNs = 1e9 * load.workers() / load.framesPerSecond();
        offsetNs = spacingNs * number / load.workers();
    }

    /** Forwards one burst of what is due, and returns whether anything was. */
    boolean step() {
        long step = schedule.step;
        long nowNs = clockNs.getAsLong();
        double lagNs = nowNs - schedule.startNs - offsetNs - sent * spacingNs;
        long waiting = lagNs < 0 ? 0 : 1 + (long) (lagNs / spacingNs);
        if (waiting <= load.burst() && !onTime) {
            onTime = true;
        }
        if (waiting == 0) {
            return false;
        }
        longestLagNs = Math.max(longestLagNs, Math.min((long) lagNs, nowNs - schedule.measuredFromNs));
        if (lagNs > MAX_LAG_NS) {
            throw load.notKept(sent * load.workers(), nowNs - schedule.startNs);
        }
        int firstFrame = source.position();
        Burst burst = source.next((int) Math.min(waiting, load.burst()));
        worker.forward(burst, nowNs);
        long leftNs = clockNs.getAsLong();
        // The tables were read before the step is read again.
        VarHandle.acquireFence();
        inspect(burst, firstFrame, step, schedule.step == step, leftNs);
        sent += burst.received();
        return true;
    }

    private void inspect(Burst burst, int firstFrame, long step, boolean withinStep, long leftNs) {
        int stage = (int) (step % STAGES);
        if (step / STAGES != failure) {
            failure = step / STAGES;
            failureDueNs = schedule.presentDueNs;
            firstRepairedNs = NEVER;
            lastRepairedNs = NEVER;
            deadFrames = 0;
        }
        boolean timing = stage != REPAIRING && seenStep < failure * STAGES + FAILED;
        boolean anyBroken = false;
        int frame = firstFrame;
        for (int index = 0; index < burst.received(); index++) {
            long outcome = ExpectedFrames.outcome(burst, index);
            if (!isRight(frame, outcome, withinStep ? stage : REPAIRING)) {
                throw wrong(burst, index, frame, stage);
            }
            anyBroken |= expected.broken.get(frame);
            if (timing) {
                time(frame, outcome, sent + index, leftNs);
            }
            frame = frame + 1 == expected.before.length ? 0 : frame + 1;
        }
        if (seenStep != step && (stage == INTACT ? anyBroken : stage == FAILED && lastRepairedNs != NEVER)) {
            seenStep = step;
        }
    }

    private boolean isRight(int frame, long outcome, int stage) {
        return switch (stage) {
            case INTACT -> outcome == expected.before[frame];
            case FAILED -> outcome == expected.after[frame];
            default -> expected.allowsInPassing(frame, outcome);
        };
    }

    private void time(int frame, long outcome, long number, long leftNs) {
        if (leftNs < failureDueNs) {
            return;
        }
        if (outcome != expected.after[frame]) {
            lastRepairedNs = NEVER;
        }
        if (!expected.broken.get(frame)) {
            return;
        }
        if (outcome == expected.before[frame]) {
            deadFrames++;
        } else if (offsetNs + number * spacingNs >= failureDueNs - schedule.startNs) {
            // A frame that was due earlier does not count, or a backlog would pass for a quick repair.
            firstRepairedNs = Math.min(firstRepairedNs, leftNs - failureDueNs);
            if (outcome == expected.after[frame]) {
                lastRepairedNs = Math.min(lastRepairedNs, leftNs - failureDueNs);
            }
        }
    }

    private WorkNotDone wrong(Burst burst, int index, int frame, int stage) {
        String when = stage == INTACT ? "before" : stage == FAILED ? "after" : "during";
        String subject = "Frame " + (frame + 1) + " of those that are timed was ";
        if (burst.verdict(index) != Verdict.FORWARDED) {
            String reason = burst.verdict(index) == Verdict.DROPPED
                    ? burst.dropReason(index).id()
                    : "punted";
            return new WorkNotDone(subject + "lost " + when + " a failover: " + reason + ".");
        }
        int rightPort = ExpectedFrames.portOf(stage == INTACT ? expected.before[frame] : expected.after[frame]);
        return new WorkNotDone(subject + "misrouted " + when + " a failover: it left on port " + burst.outPort(index)
                + (rightPort == burst.outPort(index)
                        ? " with other headers than on an idle router."
                        : ", and not on port " + rightPort + " as on an idle router."));
    }
}
