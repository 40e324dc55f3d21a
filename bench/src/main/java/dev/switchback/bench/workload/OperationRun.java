package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.RouterConfig;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * One operation, at its default size, in a router of its own. It is used only through the JDK's interfaces, so that it
 * can run in a class loader that holds another build of the engine.
 */
public final class OperationRun implements LongSupplier, Supplier<List<ByteBuffer>>, AutoCloseable {
    private final BenchRouter bench;
    private final WorkerDriver driver;
    private final boolean baseline;

    /**
     * Installs the tables, and checks how the frames leave.
     *
     * @param baseline whether the engine is another build's, which may forward on any of its paths
     * @throws WorkNotDone if one leaves wrongly
     */
    public OperationRun(String operation, int burstSize, long seed, boolean baseline) {
        this.baseline = baseline;
        Operation chosen = Operation.named(operation);
        bench = new BenchRouter(chosen.config(
                        Operation.DEFAULT_SIZE, RouterConfig.builder().build().hash())
                .build());
        Workload workload = chosen.install(bench, Operation.DEFAULT_SIZE, seed);
        driver = FlowSet.draw(workload, seed).checkedDriver(bench.router(), 0, burstSize);
    }

    /** Forwards one step of a slice, and returns how many frames that was. */
    @Override
    public long getAsLong() {
        return driver.step();
    }

    /** Forwards one frame of every flow, and returns each as it left, after four bytes for its port. */
    @Override
    public List<ByteBuffer> get() {
        List<ByteBuffer> sent = new ArrayList<>();
        while (sent.size() < FlowSet.MAX_CHECKED_FRAMES) {
            Burst burst = driver.forwardBurst();
            for (int i = 0; i < burst.size(); i++) {
                sent.add(ByteBuffer.allocate(Integer.BYTES + burst.length(i))
                        .putInt(burst.outPort(i))
                        .put(burst.toBytes(i))
                        .flip());
            }
        }
        return sent;
    }

    /** Closes the router, and fails unless it forwarded every frame. */
    @Override
    public void close() {
        bench.close();
        if (baseline) {
            WorkerDriver.checkForwarded(bench.router(), driver.offered());
        } else {
            WorkerDriver.checkPipelined(bench.router(), driver.offered());
        }
    }
}
