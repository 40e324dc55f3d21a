package dev.switchback.planner.internal;

/** The solver is missing or has failed. The input is not at fault. */
public final class SolverException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public SolverException(String message) {
        super(message);
    }

    public SolverException(String message, Throwable cause) {
        super(message, cause);
    }
}
