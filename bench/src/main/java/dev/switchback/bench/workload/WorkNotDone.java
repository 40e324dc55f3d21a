package dev.switchback.bench.workload;

/** A benchmark's figure would be a lie: frames were lost, or the answers were wrong. */
public final class WorkNotDone extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** With a whole sentence that says what went wrong. */
    public WorkNotDone(String message) {
        super(message);
    }
}
