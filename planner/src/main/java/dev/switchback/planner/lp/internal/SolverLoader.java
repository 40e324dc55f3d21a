package dev.switchback.planner.lp.internal;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPSolver;
import dev.switchback.planner.internal.SolverException;

/** Loads OR-Tools once, and explains why it could not. */
final class SolverLoader {
    private static boolean loaded;

    private SolverLoader() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        try {
            Loader.loadNativeLibraries();
            // The loader swallows some failures, which only a native call brings out.
            MPSolver.infinity();
            loaded = true;
        } catch (NoClassDefFoundError e) {
            throw new SolverException(
                    "this needs a solver, and OR-Tools is not on the class path."
                            + " Add the dependency com.google.ortools:ortools-java.",
                    e);
        } catch (LinkageError | RuntimeException e) {
            throw new SolverException(
                    "OR-Tools could not load its native libraries for " + System.getProperty("os.name") + " on "
                            + System.getProperty("os.arch") + ". It unpacks them into java.io.tmpdir ("
                            + System.getProperty("java.io.tmpdir")
                            + "), which must be writable and allow programs to run.",
                    e);
        }
    }
}
