package dev.switchback.bench.suite;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time of one BFD packet over an LSP, at both ends: a timer fires, the packet is built, the peer's engine pops its
 * label and punts it, and the peer's session takes it. A router does this once in each interval of each session.
 */
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Bfd extends Suite {
    private static final long TICK_NS = 100_000;

    @Param("10000")
    public int sessions;

    private BfdRouterPair routers;
    private long wanted;

    @Setup
    public void start(BenchmarkParams run) {
        refuseThreads(run);
        ParameterValues.within("sessions", sessions, 1, 100_000);
        routers = new BfdRouterPair(tables(1), tables(2), 1);
    }

    private RouterTables tables(int self) {
        RouterTablesBuilder router = new RouterTablesBuilder(self);
        for (int session = 0; session < sessions; session++) {
            int label = BenchRouter.inLabel(session);
            Signal.Source source =
                    new Signal.PathBfd(0, List.of(label), router.peer(0), 2 * session + self, 2 * session + 3 - self);
            router.signals.add(new Signal("path" + session, source));
            router.ilm.add(new IlmEntry(label, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN)));
        }
        return router.tables();
    }

    @Benchmark
    @OperationsPerInvocation(FlowOrder.BURST)
    public void exchange() {
        wanted += FlowOrder.BURST;
        while (routers.near.packetsHeard + routers.far.packetsHeard < wanted) {
            routers.step(TICK_NS);
        }
    }

    @TearDown
    public void check() {
        if (routers.near.signalsFallen + routers.far.signalsFallen > 0) {
            throw new WorkNotDone("A BFD session went down.");
        }
        routers.close();
    }
}
