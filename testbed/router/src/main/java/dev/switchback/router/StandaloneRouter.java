package dev.switchback.router;

import dev.switchback.control.BfdStatus;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.SignalEvent;
import dev.switchback.control.SignalStatus;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.config.UdpPort;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.Counters;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.router.internal.live.Deployment;
import dev.switchback.router.internal.live.Idle;
import dev.switchback.router.internal.live.LiveRouter;
import dev.switchback.router.internal.live.RouterObserver;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * One label switching router (LSR) on Linux interfaces or MPLS-in-UDP tunnels. It forwards frames, runs BFD, answers
 * ARP, neighbour solicitations and pings, and moves traffic to its backup paths when a next hop fails.
 *
 * <pre>{@code
 * try (StandaloneRouter router = StandaloneRouter.builder(ConfigFile.read(file)).start()) {
 *     Thread.sleep(60_000);
 *     System.out.println(router.counters());
 * }
 * }</pre>
 *
 * <p>A port that is an interface needs 64-bit Linux and {@code CAP_NET_RAW}. A tunnel needs no privileges. The JVM
 * needs the flag {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}.
 *
 * <p>The router runs on daemon threads of its own, so it does not keep the JVM alive. Any thread may call any method.
 * Each call waits briefly for the router's control thread. If one of the router's threads has failed, every method but
 * {@link #close} throws that failure. The router writes no files.
 */
public final class StandaloneRouter implements AutoCloseable {
    private final ExecutorService events = Executors.newSingleThreadExecutor(work -> {
        Thread thread = new Thread(work, "switchback-events");
        thread.setDaemon(true);
        return thread;
    });
    private final LiveRouter router;

    private StandaloneRouter(Builder builder) {
        SignalListener listener = builder.listener;
        RouterObserver observer = new RouterObserver() {
            @Override
            public void signalChanged(String signal, SignalEvent event, long nowNs) {
                events.execute(() -> listener.signalChanged(signal, event, nowNs));
            }
        };
        Deployment deployment = new Deployment(builder.interfaces, builder.tunnels, builder.workers, Idle.BLOCK);
        // BFD discriminators and sequence numbers must not repeat from one start to the next (RFC 5880, 6.8.1).
        ControlSettings settings =
                builder.settings.toBuilder().seed(new SecureRandom().nextLong()).build();
        router = new LiveRouter(builder.configuration, settings, deployment, observer).run();
    }

    /**
     * Begins to set up a router.
     *
     * @param configuration its ports, tables and BFD peers, from {@link dev.switchback.control.config.ConfigFile#read},
     *     or from {@link Configuration#of} for a router of a plan
     * @return a builder; each of its methods states its default
     */
    public static Builder builder(Configuration configuration) {
        return new Builder(configuration);
    }

    /**
     * Changes to new tables, BFD timers and keys at one instant, without losing a packet. BFD sessions that are in both
     * configurations stay up. If this throws, the old configuration stays in force.
     *
     * @param configuration the new configuration, which must have the same ports in the same order
     * @throws InputException if the ports differ, or the tables do not fit the engine's sizes or the device's limits
     * @throws IllegalStateException if the router is closed
     */
    public void reload(Configuration configuration) {
        router.reload(configuration);
    }

    /**
     * Reads the engine's counters.
     *
     * @return the frames received, forwarded, punted and dropped since the router started
     * @throws IllegalStateException if the router is closed
     */
    public Counters counters() {
        return router.query(loop -> loop.engine().counters());
    }

    /**
     * Reads the state of the ports.
     *
     * @return one entry for each port, in the order of the configuration
     * @throws IllegalStateException if the router is closed
     */
    public List<PortStatus> ports() {
        return router.state().ports().stream()
                .map(port -> new PortStatus(
                        port.name(),
                        port.mac(),
                        port.mtu(),
                        port.up(),
                        count(port.frames(), "received"),
                        count(port.frames(), "sent"),
                        count(port.frames(), "overrun"),
                        count(port.frames(), "refused"),
                        count(port.frames(), "unsent")))
                .toList();
    }

    /**
     * Reads the state of the BFD sessions.
     *
     * @return one entry for each session
     * @throws IllegalStateException if the router is closed
     */
    public List<BfdStatus> sessions() {
        return router.query(ControlLoop::sessions);
    }

    /**
     * Reads the state of the signals. A signal tells the engine whether a port, a BFD session or a remote link is up.
     *
     * @return one entry for each signal
     * @throws IllegalStateException if the router is closed
     */
    public List<SignalStatus> signals() {
        return router.query(ControlLoop::signals);
    }

    /** Stops the threads, closes the ports and frees the engine's memory. A second call does nothing. */
    @Override
    public void close() {
        router.close();
        events.shutdown();
    }

    private static long count(Map<String, Long> frames, String name) {
        return Objects.requireNonNull(frames.get(name), name);
    }

    /** Sets up a {@link StandaloneRouter}. A builder is not thread-safe. */
    public static final class Builder {
        private final Configuration configuration;
        private final Map<String, String> interfaces = new TreeMap<>();
        private final List<UdpPort> tunnels = new ArrayList<>();
        private ControlSettings settings = ControlSettings.builder()
                .engine(RouterConfig.builder().labels(1 << 20).prefixes(32_768).build())
                .bfd(BfdTimers.of(50_000_000, 3))
                .build();
        private SignalListener listener = (signal, event, timeNs) -> {};
        private int workers = 1;

        private Builder(Configuration configuration) {
            this.configuration = Objects.requireNonNull(configuration, "configuration");
        }

        /**
         * Replaces the settings of the engine and the control loop. Without this call, BFD runs at 50 ms x 3, the tables
         * have room for every label and for at least 32,768 routes, and all else is as {@link ControlSettings#builder}
         * leaves it. Timers in the configuration take precedence.
         *
         * @param settings the settings; {@link #workers} overrides the engine's number of workers, and the control
         *     loop's seed is replaced by a random one, as BFD requires
         * @return this builder
         */
        public Builder settings(ControlSettings settings) {
            this.settings = Objects.requireNonNull(settings, "settings");
            return this;
        }

        /**
         * Puts a port on a Linux interface. By default, a port uses the interface that has the port's name.
         *
         * @param port the port's name in the configuration
         * @param interfaceName an interface in the network namespace of the thread that calls {@link #start}
         * @return this builder
         */
        public Builder bind(String port, String interfaceName) {
            interfaces.put(port, Objects.requireNonNull(interfaceName, "interfaceName"));
            return this;
        }

        /**
         * Puts a port on an MPLS-in-UDP tunnel (RFC 7510), as a {@code udp} line of the configuration does.
         *
         * @param tunnel the port's name and the tunnel's two ends; it overrides a {@code udp} line for that port
         * @return this builder
         */
        public Builder tunnel(UdpPort tunnel) {
            tunnels.add(Objects.requireNonNull(tunnel, "tunnel"));
            return this;
        }

        /**
         * Sets the number of forwarding threads. One thread serves each port, so that its frames stay in order. A router
         * with both interfaces and tunnels has up to this many threads for each kind.
         *
         * @param workers from 1 to 16; 1 by default
         * @return this builder
         */
        public Builder workers(int workers) {
            this.workers = workers;
            return this;
        }

        /**
         * Sets the listener that is told of failures and recoveries.
         *
         * @param listener the listener, which replaces any earlier one
         * @return this builder
         */
        public Builder listener(SignalListener listener) {
            this.listener = Objects.requireNonNull(listener, "listener");
            return this;
        }

        /**
         * Opens the ports, installs the tables and starts forwarding. It does not wait for BFD sessions to come up.
         *
         * @return the running router, which the caller must close
         * @throws InputException if a port is unknown or cannot be opened, the number of workers is out of range, or the
         *     tables do not fit; no port is then left open
         */
        public StandaloneRouter start() {
            return new StandaloneRouter(this);
        }
    }
}
