package dev.switchback.testbed.emulation;

import org.jspecify.annotations.Nullable;

/**
 * Runs one emulation after another, and keeps the routers' tables installed in between. Routers that no fault can
 * reach sleep meanwhile. That saves most of a run's time
 * if the emulations were all made from one by adding faults, as a sweep's are. The results are those of {@link
 * Emulation#run()}, in any order.
 *
 * <p>For one thread at a time. It holds memory off the heap until it is closed.
 */
public final class EmulationRunner implements AutoCloseable {
    private SpareParts spares = new SpareParts(true);
    private @Nullable EmulationSetup setup;

    /** Makes a runner that holds no routers yet. */
    public EmulationRunner() {}

    /**
     * Runs an emulation on the calling thread.
     *
     * @throws dev.switchback.control.plan.InputException as {@link Emulation#run()} does
     */
    public Result run(Emulation emulation) {
        if (!emulation.setup().equals(setup)) {
            close();
            setup = emulation.setup();
        }
        return emulation.run(spares, false, line -> {});
    }

    /** Frees the routers. The runner may be used again. */
    @Override
    public void close() {
        spares.close();
        spares = new SpareParts(true);
    }
}
