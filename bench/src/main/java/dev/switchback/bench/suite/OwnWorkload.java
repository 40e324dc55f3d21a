package dev.switchback.bench.suite;

import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.router.internal.live.RouterFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time of one packet of a user's capture through the user's router. Only the frames that the router forwards are
 * timed, since a drop is cheaper and would flatter the figure.
 */
public class OwnWorkload extends SingleWorkerSuite {
    /** iproute2 commands, or a plan. */
    @Param("")
    public String config;

    /** Which of a plan's routers. */
    @Param("")
    public String node;

    @Param("")
    public String capture;

    /** The port that the frames arrive on; the first if empty. */
    @Param("")
    public String port;

    /** Ports that have no light, with semicolons between them. */
    @Param("")
    public String down;

    @Param("fast")
    public String hash;

    @Param("standard")
    public String policy;

    @Param("256")
    public int burst;

    /** What to do if the router drops some of the capture: {@code fail}, or {@code skip} those frames. */
    @Param("fail")
    public String drops;

    private ControlLoop loop;

    private enum Drops {
        FAIL,
        SKIP
    }

    @Setup
    public void load(BenchmarkParams run) {
        refuseThreads(run);
        if (config.isEmpty() || capture.isEmpty()) {
            throw new InputException("OwnWorkload has no router or no frames", "Give -p config=FILE -p capture=FILE");
        }
        Configuration router = RouterFile.read(
                        Path.of(config), node.isEmpty() ? null : node, ConfigFile.DEFAULT_MAX_PUSH, List.of())
                .configuration();
        int inPort = port.isEmpty() ? 0 : router.port(port);
        List<byte[]> forwarded;
        try (ControlLoop trial = start(router)) {
            forwarded = CaptureFilter.forwardedBy(
                    trial.engine(),
                    inPort,
                    Path.of(capture),
                    ParameterValues.named("drops", drops, Drops.values()) == Drops.SKIP,
                    System.out::println);
        }
        loop = start(router);
        drive(
                loop.engine(),
                new CopyingFrameSource(forwarded, inPort, ParameterValues.within("burst", burst, 1, FlowOrder.BURST)));
    }

    private ControlLoop start(Configuration router) {
        ControlSettings settings = ControlSettings.builder()
                .engine(RouterConfig.builder().hash(PluginLookup.hash(hash)).build())
                .policy(PluginLookup.policy(policy))
                .start(Start.MANUAL)
                .build();
        long longAgoNs = -Duration.ofHours(1).toNanos();
        ControlLoop started = new ControlLoop(router.tables(), settings, ControlHost.NONE, longAgoNs);
        Stream.concat(
                        router.downPorts().stream(),
                        Stream.of(down.split(";", -1)).filter(name -> !name.isEmpty()))
                .forEach(name -> started.setCarrier(router.port(name), false, longAgoNs));
        while (!started.settled() && started.nextDeadlineNs() < 0) {
            started.poll(Math.max(longAgoNs, started.nextDeadlineNs()));
        }
        return started;
    }

    @TearDown
    public void close() {
        loop.close();
    }
}
