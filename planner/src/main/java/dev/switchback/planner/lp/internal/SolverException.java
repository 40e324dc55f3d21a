package dev.switchback.planner.lp.internal;

/** The solver is missing or has failed. The input is not at fault. */
public final class SolverException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public SolverException(String message) {
        super(message);
    }

    SolverException(String message, Throwable cause) {
        super(message, cause);
    }
}
