package example;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Worker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time of one packet of a capture, with every port up and with eth1 down. Put your own driver's code around it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class MyTraffic {
    private static final int BURST = 64;

    @Param("router.conf")
    public String config;

    @Param("traffic.pcap")
    public String capture;

    @Param({"false", "true"})
    public boolean failed;

    private final Burst burst = new Burst(BURST);
    private List<byte[]> frames;
    private ControlLoop router;
    private Worker worker;
    private int inPort;
    private int next;
    private long offered;

    @Setup
    public void start() throws IOException {
        frames = Pcap.frames(Path.of(capture));
        Configuration configuration = ConfigFile.read(Path.of(config));
        inPort = configuration.port("eth0");
        ControlSettings settings = ControlSettings.builder().start(Start.MANUAL).build();
        router = new ControlLoop(configuration.tables(), settings, ControlHost.NONE, 0);
        router.force("eth1", !failed, 0);
        worker = router.engine().worker(0);
    }

    @Benchmark
    @OperationsPerInvocation(BURST)
    public void forward() {
        burst.clear();
        for (int i = 0; i < BURST; i++) {
            burst.add(inPort, frames.get(next));
            next = next + 1 == frames.size() ? 0 : next + 1;
        }
        worker.forward(burst, offered);
        offered += BURST;
    }

    /** A drop is cheaper than forwarding, so a run that drops a frame must give no figure. */
    @TearDown(Level.Iteration)
    public void check() {
        if (router.engine().counters().forwarded() != offered) {
            throw new IllegalStateException(
                    "of " + offered + " frames: " + router.engine().counters());
        }
    }

    @TearDown
    public void stop() {
        router.close();
    }
}
