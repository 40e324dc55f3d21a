package dev.switchback.planner.lp.internal;

import dev.switchback.planner.internal.SolverException;
import java.lang.reflect.Method;
import java.util.function.Supplier;

/**
 * Keeps Ctrl-C working. CLP installs its own handler of SIGINT for each solve and then puts back the one that it found,
 * so two solves that overlap leave CLP's in place for good, pointing at a model that is soon freed. OR-Tools has no
 * switch for this. The JVM's handler is therefore noted before solves begin and put back after each.
 */
final class InterruptGuard {
    private static int solving;
    private static Runnable restore = () -> {};

    private InterruptGuard() {}

    static <T> T guard(Supplier<T> solve) {
        enter();
        try {
            return solve.get();
        } finally {
            leave();
        }
    }

    private static synchronized void enter() {
        if (solving++ == 0) {
            restore = noteHandler();
        }
    }

    private static synchronized void leave() {
        solving--;
        restore.run();
    }

    /** By reflection, since a runtime may lack the module, and the compiler's warning about it cannot be silenced. */
    private static Runnable noteHandler() {
        try {
            Class<?> signals = Class.forName("sun.misc.Signal");
            Class<?> handlers = Class.forName("sun.misc.SignalHandler");
            Method handle = signals.getMethod("handle", signals, handlers);
            Object signal = signals.getConstructor(String.class).newInstance("INT");
            // A handler can be read only by replacing it.
            Object handler =
                    handle.invoke(null, signal, handlers.getField("SIG_DFL").get(null));
            Runnable putBack = () -> {
                try {
                    handle.invoke(null, signal, handler);
                } catch (ReflectiveOperationException e) {
                    throw new SolverException("the handler of Ctrl-C could not be put back", e);
                }
            };
            putBack.run();
            return putBack;
        } catch (ReflectiveOperationException e) {
            // Under -Xrs, or with no jdk.unsupported, Java has no say over the signal.
            return () -> {};
        }
    }
}
