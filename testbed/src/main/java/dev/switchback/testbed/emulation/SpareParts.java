package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlLoop;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one thread keeps from run to run, because making it costs more than the run: the engines with their tables, and
 * the memory for frames in flight. All runs that use it must have one plan and the same settings.
 */
final class SpareParts implements AutoCloseable {
    final IdleRouters idle;

    private final BitSet unused = new BitSet();
    private final Map<Integer, ControlLoop> loops = new HashMap<>();
    private final FramePool frames = new FramePool();

    /** For one emulation, all of whose routers stay awake. */
    SpareParts() {
        this(false);
    }

    SpareParts(boolean idleRoutersSleep) {
        idle = new IdleRouters(idleRoutersSleep);
    }

    /** The pool, with all its chunks free again. */
    FramePool frames() {
        frames.reset();
        return frames;
    }

    /** A loop that holds a router's planned tables and can be restarted, or null. */
    @Nullable
    ControlLoop take(int node) {
        return loops.remove(node);
    }

    /** Whether the loop that was last given for a router has not run since it started. */
    boolean isUnused(int node) {
        return unused.get(node);
    }

    void give(int node, ControlLoop loop, boolean slept) {
        loops.put(node, loop);
        unused.set(node, slept);
    }

    void discardLoops() {
        loops.values().forEach(ControlLoop::close);
        loops.clear();
    }

    @Override
    public void close() {
        discardLoops();
        frames.close();
    }
}
