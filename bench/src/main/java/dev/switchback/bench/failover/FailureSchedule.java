package dev.switchback.bench.failover;

/**
 * When each failure is meant to happen, and how far the control thread has got. The times are fixed beforehand, so a
 * thread that stalls makes every failure that was due meanwhile late, and skips none. Only the control thread writes.
 */
final class FailureSchedule {
    /** The stages of one failure, in order. Frames have one right outcome in the first and the third. */
    static final int INTACT = 0;

    static final int FAILING = 1;
    static final int FAILED = 2;
    static final int REPAIRING = 3;
    static final int STAGES = 4;

    /** Multiples of the golden ratio spread evenly, so that failures do not keep step with the frames. */
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    final long startNs;

    /** When the lead-in ends, in which frames and updates flow while new threads find their cores. */
    final long measuredFromNs;

    final long intervalNs;

    /** How many failures have been made, times {@link #STAGES}, plus the stage of the present one. */
    volatile long step;

    /** When the present failure is due. It is written before the step that begins that failure. */
    volatile long presentDueNs;

    /** Whether a thread with nothing to do should offer its core to the others, rather than spin. */
    volatile boolean sharingCores;

    FailureSchedule(long startNs, long leadInNs, long intervalNs) {
        this.startNs = startNs;
        measuredFromNs = startNs + leadInNs;
        this.intervalNs = intervalNs;
        presentDueNs = dueNs(0);
    }

    /** When a failure is due, counting them from 0. */
    long dueNs(long failure) {
        return measuredFromNs + (long) ((failure + 0.5 + failure * GOLDEN_RATIO % 1 / 4) * intervalNs);
    }

    @SuppressWarnings("ThreadPriorityCheck") // A thread that spins on a shared core would keep a worker from it.
    void idle() {
        if (sharingCores) {
            Thread.yield();
        } else {
            Thread.onSpinWait();
        }
    }
}
