package dev.switchback.planner.lp.internal;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPObjective;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import com.google.ortools.linearsolver.MPSolverParameters.DoubleParam;
import com.google.ortools.linearsolver.MPSolverParameters.IntegerParam;
import com.google.ortools.linearsolver.MPSolverParameters.LpAlgorithmValues;
import com.google.ortools.linearsolver.MPSolverParameters.PresolveValues;
import com.google.ortools.linearsolver.MPVariable;
import dev.switchback.planner.internal.SolverException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * A program that minimizes a linear cost. It may be changed and solved again; read a solution before the next change.
 * Variables and rows are each numbered from 0.
 *
 * <p>The solvers' tolerances are absolute, about 1e-7, so state a model in units that keep its numbers near 1:
 * utilizations and shares, never bit/s. One thread at a time; separate programs may run side by side.
 */
public final class LinearProgram implements AutoCloseable {
    /** No bound, with either sign. */
    public static final double INFINITY = Double.POSITIVE_INFINITY;

    /** A time limit that never runs out. */
    public static final long NO_LIMIT = Long.MAX_VALUE;

    private static final double MIP_GAP = 1e-6;
    private static final long SLICES = 5;
    private static final long MIN_SLICE_NS = 200_000_000;
    private static final long CLOCK_TICKS_NS = 50_000_000;

    private final Solver kind;
    private final MPSolver solver;
    private final MPObjective costs;
    private final List<MPVariable> variables = new ArrayList<>();
    private final List<MPConstraint> rows = new ArrayList<>();
    private boolean closed;
    private boolean solved;

    /** How a solve ended. */
    public enum Outcome {
        OPTIMAL,
        /** Time ran out on an integer program with a solution that may not be the best. */
        FEASIBLE,
        INFEASIBLE,
        /** Time ran out with no solution. */
        TIME_LIMIT;

        public boolean hasSolution() {
            return this == OPTIMAL || this == FEASIBLE;
        }
    }

    LinearProgram(Solver kind) {
        this.kind = kind;
        solver = MPSolver.createSolver(kind == Solver.HIGHS ? "HIGHS_LP" : kind.name());
        if (solver == null) {
            throw new SolverException("this build of OR-Tools has no " + kind);
        }
        solver.suppressOutput();
        if (kind == Solver.HIGHS) {
            // Otherwise it greets on standard output.
            solver.setSolverSpecificParametersAsString("output_flag=false");
        }
        if (kind == Solver.CLP) {
            // It fails on a matrix with nothing in it.
            solver.makeConstraint(0, 0).setCoefficient(solver.makeNumVar(0, 0, ""), 1);
        }
        costs = solver.objective();
        costs.setMinimization();
    }

    /** Adds a continuous variable and returns its number. */
    public int addVariable(double lower, double upper, double cost) {
        return addVariable(lower, upper, cost, false);
    }

    /** Adds an integer variable and returns its number. */
    public int addInteger(double lower, double upper, double cost) {
        if (kind != Solver.SCIP) {
            throw new IllegalStateException(kind + " takes no integer variables");
        }
        return addVariable(lower, upper, cost, true);
    }

    /** Adds a row, with no terms yet, whose sum must stay within bounds, and returns its number. */
    public int addRow(double lower, double upper) {
        change();
        rows.add(solver.makeConstraint(lower, upper));
        return rows.size() - 1;
    }

    /** Sets a variable's coefficient in a row. */
    public void set(int row, int variable, double coefficient) {
        change();
        rows.get(row).setCoefficient(variables.get(variable), finite(coefficient));
    }

    /** Adds to a variable's coefficient in a row. */
    public void add(int row, int variable, double coefficient) {
        change();
        set(row, variable, rows.get(row).getCoefficient(variables.get(variable)) + coefficient);
    }

    public void setCost(int variable, double cost) {
        change();
        costs.setCoefficient(variables.get(variable), finite(cost));
    }

    public void setVariableBounds(int variable, double lower, double upper) {
        change();
        variables.get(variable).setBounds(lower, upper);
    }

    public void setRowBounds(int row, double lower, double upper) {
        change();
        rows.get(row).setBounds(lower, upper);
    }

    /**
     * Solves within a time, such as what remains of a budget.
     *
     * @throws SolverException if the program is unbounded or the solver gives up
     */
    public Outcome solve(long limitNs) {
        change();
        if (limitNs <= 0) {
            return Outcome.TIME_LIMIT;
        }
        boolean limited = limitNs != NO_LIMIT;
        MPSolver.ResultStatus status = kind == Solver.CLP ? runClp(limitNs) : run(limitNs);
        Outcome outcome =
                switch (status) {
                    case OPTIMAL -> Outcome.OPTIMAL;
                    case INFEASIBLE -> Outcome.INFEASIBLE;
                    case UNBOUNDED, MODEL_INVALID -> throw failure(status);
                    default -> {
                        if (!limited) {
                            throw failure(status);
                        }
                        // A simplex that was stopped calls its point feasible even when it is not.
                        boolean found = kind == Solver.SCIP && status == MPSolver.ResultStatus.FEASIBLE;
                        yield found ? Outcome.FEASIBLE : Outcome.TIME_LIMIT;
                    }
                };
        solved = outcome.hasSolution();
        return outcome;
    }

    /** Solves a program that is known to be feasible. False means that time ran out with no solution. */
    public boolean solveFeasible(long limitNs) {
        Outcome outcome = solve(limitNs);
        if (outcome == Outcome.INFEASIBLE) {
            throw failure(MPSolver.ResultStatus.INFEASIBLE);
        }
        return outcome.hasSolution();
    }

    public double objective() {
        requireSolution();
        return costs.value();
    }

    public double value(int variable) {
        requireSolution();
        return variables.get(variable).solutionValue();
    }

    /** How much the objective rises for each unit by which a row's binding bound rises. */
    public double dual(int row) {
        requireSolution();
        if (kind != Solver.CLP && kind != Solver.GLOP) {
            throw new IllegalStateException(kind + " gives no duals");
        }
        return rows.get(row).dualValue();
    }

    /** Frees the native memory. */
    @Override
    public void close() {
        closed = true;
        solved = false;
        solver.delete();
    }

    /** CLP counts processor time, which may run faster or slower than the clock, so it gets its time in slices. */
    private MPSolver.ResultStatus runClp(long limitNs) {
        long startNs = System.nanoTime();
        for (long leftNs = limitNs; leftNs > 0; leftNs = limitNs - (System.nanoTime() - startNs)) {
            long allowedNs = limitNs == NO_LIMIT ? NO_LIMIT : Math.max(leftNs / SLICES, Math.min(leftNs, MIN_SLICE_NS));
            long beforeNs = limitNs == NO_LIMIT ? 0 : processorNs();
            MPSolver.ResultStatus status = InterruptGuard.guard(() -> run(allowedNs));
            if (status != MPSolver.ResultStatus.FEASIBLE) {
                return status;
            }
            if (limitNs == NO_LIMIT || processorNs() - beforeNs + CLOCK_TICKS_NS < allowedNs / 2) {
                throw new SolverException("the solver was interrupted");
            }
        }
        return MPSolver.ResultStatus.NOT_SOLVED;
    }

    private static long processorNs() {
        return ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .map(Duration::toNanos)
                .orElseGet(System::nanoTime);
    }

    private MPSolver.ResultStatus run(long limitNs) {
        solver.setTimeLimit(limitNs == NO_LIMIT ? 0 : limitNs / 1_000_000 + 1);
        MPSolverParameters parameters = new MPSolverParameters();
        try {
            if (kind == Solver.CLP) {
                // Presolve would throw the last basis away.
                parameters.setIntegerParam(IntegerParam.PRESOLVE, PresolveValues.PRESOLVE_OFF.swigValue());
                parameters.setIntegerParam(IntegerParam.LP_ALGORITHM, LpAlgorithmValues.DUAL.swigValue());
            } else if (kind == Solver.SCIP) {
                parameters.setDoubleParam(DoubleParam.RELATIVE_MIP_GAP, MIP_GAP);
            }
            return solver.solve(parameters);
        } finally {
            parameters.delete();
        }
    }

    private int addVariable(double lower, double upper, double cost, boolean integer) {
        change();
        variables.add(solver.makeVar(lower, upper, integer, ""));
        if (cost != 0) {
            setCost(variables.size() - 1, cost);
        }
        return variables.size() - 1;
    }

    private void change() {
        if (closed) {
            throw new IllegalStateException("the program is closed");
        }
        solved = false;
    }

    private void requireSolution() {
        if (!solved) {
            throw new IllegalStateException("the program has no solution since it last changed");
        }
    }

    private SolverException failure(MPSolver.ResultStatus status) {
        return new SolverException("the solver " + kind + " ended as " + status + " on a model of " + variables.size()
                + " variables and " + rows.size() + " rows");
    }

    private static double finite(double number) {
        if (!Double.isFinite(number)) {
            throw new IllegalArgumentException("a coefficient must be finite: " + number);
        }
        return number;
    }
}
