package dev.switchback.bench.suite;

import dev.switchback.bench.workload.AbileneNetwork;
import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkerDriver;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.Planner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time to bring routers up: all of a plan's from its file, and a single large one from tables in memory. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class PlanLoad extends Suite {
    private static final ControlSettings SETTINGS =
            ControlSettings.builder().start(Start.MANUAL).build();

    /** A plan on disk. */
    @State(Scope.Benchmark)
    public static class Saved {
        /** A plan file; if empty, state-independent splitting on Abilene. */
        @Param("")
        public String plan;

        Path path;

        @Setup
        public void save() throws IOException {
            path = plan.isEmpty() ? Files.createTempFile("switchback-", ".json") : Path.of(plan);
            if (plan.isEmpty()) {
                PlanFile.write(
                        Planner.plan(
                                "state-independent",
                                AbileneNetwork.files().read().problem("links")),
                        path);
            }
        }

        @TearDown
        public void remove() throws IOException {
            if (plan.isEmpty()) {
                Files.delete(path);
            }
        }
    }

    /** One router's tables. */
    @State(Scope.Benchmark)
    public static class Large {
        /** The labels, each hundred sharing a group of four legs. */
        @Param("100000")
        public int entries;

        RouterTables tables;
        byte[] lastFrame;

        @Setup
        public void fill() {
            RouterTablesBuilder router = new RouterTablesBuilder(1);
            RepairMethod.RENORMALIZATION.fill(
                    router, ParameterValues.within("entries", entries, 1, BenchRouter.MAX_LABELS));
            tables = router.tables();
            SplittableRandom random = new SplittableRandom(SEED);
            lastFrame = UdpFrames.udp(
                    UdpFrames.MIN_BYTES, PrefixBits.ALL4.randomHost(random), random, BenchRouter.inLabel(entries - 1));
        }
    }

    /** Reads and validates the file, and starts and closes each of its routers. */
    @Benchmark
    public void wholePlan(Saved saved) {
        for (RouterTables tables : PlanFile.read(saved.path).routers()) {
            new ControlLoop(tables, SETTINGS, ControlHost.NONE, 0).close();
        }
    }

    /** Validates and installs the tables, and forwards a frame by the last label. */
    @Benchmark
    public void largeRouter(Large large) {
        try (ControlLoop loop = new ControlLoop(large.tables, SETTINGS, ControlHost.NONE, 0)) {
            new SingleFrameSender(loop.engine().worker(0)).send(large.lastFrame);
            WorkerDriver.checkForwarded(loop.engine(), 1);
        }
    }
}
