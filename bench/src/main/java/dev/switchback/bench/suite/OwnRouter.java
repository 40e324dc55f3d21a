package dev.switchback.bench.suite;

import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.router.internal.live.RouterFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A user's router and the frames of their capture that it forwards, as the suites' parameters name them. */
@State(Scope.Benchmark)
public class OwnRouter {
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

    /** A packet program; none if empty. */
    @Param("")
    public String program;

    /** A device file, for its hash and its buckets; none if empty. */
    @Param("")
    public String device;

    @Param("256")
    public int burst;

    /** What to do if the router drops some of the capture: {@code fail}, or {@code skip} those frames. */
    @Param("fail")
    public String drops;

    Configuration router;
    int inPort;
    List<byte[]> frames;

    private enum Drops {
        FAIL,
        SKIP
    }

    @Setup
    public void read() {
        if (config.isEmpty() || capture.isEmpty()) {
            throw new InputException("the suite has no router or no frames", "Give -p config=FILE -p capture=FILE");
        }
        ParameterValues.within("burst", burst, 1, FlowOrder.BURST);
        router = RouterFile.read(Path.of(config), node.isEmpty() ? null : node, ConfigFile.DEFAULT_MAX_PUSH, List.of())
                .configuration();
        inPort = port.isEmpty() ? 0 : router.port(port);
        try (ControlLoop trial = start()) {
            frames = CaptureFilter.forwardedBy(
                    trial.engine(), inPort, Path.of(capture), skipsDrops(), System.err::println);
        }
    }

    boolean skipsDrops() {
        return ParameterValues.named("drops", drops, Drops.values()) == Drops.SKIP;
    }

    /** Starts the router with one worker. */
    ControlLoop start() {
        return start(RouterConfig.builder(), PluginLookup.policy(policy));
    }

    /** Its timing is left out, since the engine's own is what is measured. */
    private Device hardware() {
        Device file = device.isEmpty() ? Device.IDEAL : DeviceFile.read(Path.of(device));
        return new Device(file.name(), Device.IDEAL.timing(), file.limits(), null, file.hash());
    }

    /** Starts the router, settled, at time 0. */
    ControlLoop start(RouterConfig.Builder engine, ReroutePolicy reroutes) {
        ControlSettings settings = ControlSettings.builder()
                .engine(engine.hash(PluginLookup.hash(hash))
                        .program(PluginLookup.program(program))
                        .build())
                .device(hardware())
                .policy(reroutes)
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
}
