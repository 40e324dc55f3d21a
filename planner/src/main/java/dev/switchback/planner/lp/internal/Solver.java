package dev.switchback.planner.lp.internal;

/** The solvers that OR-Tools brings. */
public enum Solver {
    /** Simplex for a kept model: it starts from its last basis after a change of bounds or costs, or new rows. */
    CLP,
    /** Simplex that is slower than CLP on flow problems, but takes new columns cheaply. */
    GLOP,
    /** For one large linear program. Every solve starts cold, and it gives no duals. */
    HIGHS,
    /** For programs with integer variables. It gives no duals. */
    SCIP;

    /**
     * Starts an empty program, loading the native libraries on first use.
     *
     * @throws SolverException if OR-Tools is missing or cannot run here
     */
    public LinearProgram newProgram() {
        SolverLoader.load();
        return new LinearProgram(this);
    }
}
