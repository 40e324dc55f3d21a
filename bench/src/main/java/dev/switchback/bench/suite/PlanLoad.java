package dev.switchback.bench.suite;

import dev.switchback.bench.workload.Abilene;
import dev.switchback.bench.workload.Choices;
import dev.switchback.bench.workload.Frames;
import dev.switchback.bench.workload.Net;
import dev.switchback.bench.workload.Pump;
import dev.switchback.bench.workload.Rig;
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
                        Planner.plan("state-independent", Abilene.files().read().problem("links")), path);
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
            Planned router = new Planned(1);
            Repair.RENORMALIZATION.fill(router, Choices.within("entries", entries, 1, Rig.MOST_LABELS));
            tables = router.tables();
            SplittableRandom random = new SplittableRandom(SEED);
            lastFrame = Frames.udp(Frames.SHORTEST, Net.ALL4.randomHost(random), random, Rig.inLabel(entries - 1));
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
            new Prober(loop.engine().worker(0)).send(large.lastFrame);
            Pump.checkForwarded(loop.engine(), 1);
        }
    }
}
