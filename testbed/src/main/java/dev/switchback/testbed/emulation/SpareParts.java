package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlLoop;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one thread keeps from run to run, because making it costs more than the run: the engines with their tables, and
 * the memory for frames in flight. All runs that use it must have one plan and the same settings.
 */
final class SpareParts implements AutoCloseable {
    private final Map<Integer, ControlLoop> loops = new HashMap<>();
    private final FramePool frames = new FramePool();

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

    void give(int node, ControlLoop loop) {
        loops.put(node, loop);
    }

    @Override
    public void close() {
        loops.values().forEach(ControlLoop::close);
        loops.clear();
        frames.close();
    }
}
