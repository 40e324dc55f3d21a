package dev.switchback.bench.workload;

/** A benchmark has no valid figure, because frames were lost, or the answers were wrong. */
public final class WorkNotDone extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Takes a whole sentence that says what went wrong. */
    public WorkNotDone(String message) {
        super(message);
    }
}
