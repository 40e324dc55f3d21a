package dev.switchback.bench.suite;

import dev.switchback.bench.runner.EventRecorder;
import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.plan.Signal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time from a BFD session's detection timer expiring to the first frame on the backup, as a distribution.
 *
 * <p>Before each sample the session comes Up with a real peer, a frame is seen on the primary, the peer falls silent,
 * and the control loop is run to a nanosecond before the expiry. The sample starts with its poll at the expiry. The
 * clock jumps, so neither the detection time nor a sleeping thread's delay in waking is in the figure. Every
 * sample goes to the {@link EventRecorder}.
 */
@BenchmarkMode(Mode.SampleTime)
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Failover extends Suite {
    private static final String SIGNAL = "link";
    private static final int FLOWS = 4096;
    private static final long SETTLING_NS = 3 * BfdRouterPair.INTERVAL_NS;
    private static final long RECOVERY_LIMIT_NS = TimeUnit.SECONDS.toNanos(10);

    @Param({"renormalization", "bypass", "case"})
    public String repair;

    /** The labels that depend on the session. Unless they take a bypass, each hundred share a group. */
    @Param("10000")
    public int entries;

    private RepairMethod kind;
    private BfdRouterPair routers;
    private SingleFrameSender prober;
    private List<byte[]> frames;
    private int nextFrame;
    private int port;
    private long tookNs;

    @Setup
    public void start(BenchmarkParams run) {
        refuseThreads(run);
        kind = ParameterValues.named("repair", repair, RepairMethod.values());
        RouterTablesBuilder near = watching(1);
        kind.fill(near, ParameterValues.within("entries", entries, 1, BenchRouter.MAX_LABELS));
        routers = new BfdRouterPair(near.tables(), watching(2).tables(), 2);
        prober = new SingleFrameSender(routers.near.loop.engine().worker(1));
        SplittableRandom random = new SplittableRandom(SEED);
        frames = FlowOrder.draw(
                        FLOWS,
                        entries,
                        random,
                        entry -> UdpFrames.udp(
                                UdpFrames.MIN_BYTES,
                                PrefixBits.ALL4.randomHost(random),
                                random,
                                BenchRouter.inLabel(entry)))
                .stream()
                .filter(frame -> prober.send(frame) == 0)
                .toList();
        if (run.getBenchmark().endsWith("acrossThreads")) {
            prober.startThread();
        }
    }

    private static RouterTablesBuilder watching(int self) {
        RouterTablesBuilder router = new RouterTablesBuilder(self);
        router.signals.add(new Signal(SIGNAL, new Signal.LinkBfd(0, router.peer(0))));
        router.watchedBy = 0;
        return router;
    }

    @Setup(Level.Invocation)
    public void approachExpiry() {
        recover();
        routers.near.deaf = true;
        long expiryNs = routers.near.lastHeardNs + BfdRouterPair.MULTIPLIER * BfdRouterPair.INTERVAL_NS;
        routers.runUntil(expiryNs - 1);
        routers.nowNs = expiryNs;
        nextFrame = (nextFrame + 1) % frames.size();
        if (prober.send(frames.get(nextFrame)) != 0) {
            throw new WorkNotDone("A frame left the primary before the timer expired.");
        }
        prober.load();
    }

    /** Lets the peer be heard until the session has been Up for long enough to reach its full rate. */
    private void recover() {
        routers.near.deaf = false;
        long limitNs = routers.nowNs + RECOVERY_LIMIT_NS;
        for (long downNs = routers.nowNs; routers.nowNs < downNs + SETTLING_NS; ) {
            boolean wasUp = routers.near.loop.isUp(SIGNAL) && routers.far.loop.isUp(SIGNAL);
            routers.step(0);
            downNs = wasUp ? downNs : routers.nowNs;
            if (routers.nowNs > limitNs) {
                throw new WorkNotDone("The BFD session did not come back Up.");
            }
        }
    }

    /** The thread that runs the control loop forwards the next frame too. */
    @Benchmark
    public void oneThread() {
        long startNs = System.nanoTime();
        routers.near.loop.poll(routers.nowNs);
        port = prober.forward();
        tookNs = System.nanoTime() - startNs;
    }

    /** Another thread forwards without pause. The figure includes the time that it takes to report its first repaired frame. */
    @Benchmark
    public void acrossThreads() {
        long startNs = System.nanoTime();
        routers.near.loop.poll(routers.nowNs);
        port = prober.awaitBackup(kind);
        tookNs = System.nanoTime() - startNs;
    }

    @TearDown(Level.Invocation)
    public void check() {
        if (!kind.isBackup(port)) {
            throw new WorkNotDone("A frame did not leave on the backup after the timer expired.");
        }
        EventRecorder.record(tookNs);
    }

    @TearDown
    public void stop() {
        prober.stop();
        routers.close();
    }
}
