package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.BfdPeer;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.config.UdpPort;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.frr.FrrFollower;
import dev.switchback.router.internal.live.Deployment;
import dev.switchback.router.internal.live.Idle;
import dev.switchback.router.internal.live.ReloadLoop;
import dev.switchback.router.internal.live.RouterFile;
import dev.switchback.router.internal.live.RouterService;
import dev.switchback.router.internal.live.RouterStatus;
import dev.switchback.router.internal.live.StateFolder;
import dev.switchback.testbed.internal.LinkTimers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs one router until it is stopped. */
@AutoService(Subcommand.class)
@Command(
        name = "router",
        description = {
            "Run one router on Linux interfaces, or on MPLS-in-UDP ports, which need no privileges.",
            "SIGHUP reloads its file; 'switchback show' prints its state."
        },
        footer = {
            "%nExamples:",
            "  switchback router --config examples/router/west.conf",
            "  switchback router --config plan.json --node Denver --interface host=eth0 --bfd 50ms:3",
            "  switchback router --config ports.conf --frr /run/frr",
            "  switchback router --name west     (restart from the last complete configuration)"
        })
public final class RouterCommand implements Subcommand {
    private static final long PUBLISH_NS = 250_000_000;
    private static final int LABEL_SPACE = 1 << 20;

    @Option(names = "--config", paramLabel = "FILE", description = EngineOptions.CONFIG)
    @Nullable
    Path config;

    @Option(
            names = "--frr",
            paramLabel = "DIR",
            description = "Take routes, labels and backups from the FRR whose vty sockets are in DIR.")
    @Nullable
    Path frrFolder;

    @Option(names = "--watch", description = "Reload the file whenever it changes.")
    boolean watch;

    @Option(
            names = "--interface",
            paramLabel = "PORT=NAME",
            description = "The interface of a port, if it has another name. May repeat.")
    Map<String, String> interfaces = new TreeMap<>();

    @Option(
            names = "--udp",
            paramLabel = "PORT=LISTEN,PEER",
            description = "Make a port MPLS in UDP, as in core=7001,7002 on loopback. May repeat.")
    Map<String, String> tunnels = new TreeMap<>();

    @Option(
            names = "--bfd",
            paramLabel = "INTERVAL:MULT",
            converter = BfdConverter.class,
            description = "The timers of sessions that have none of their own (50ms:3).")
    BfdTimers bfd = BfdTimers.of(50_000_000, 3);

    @Option(
            names = "--bfd-key-file",
            paramLabel = "FILE",
            description = "The meticulous keyed SHA-1 key, with id 1, of sessions that have none of their own.")
    @Nullable
    Path keyFile;

    @Option(names = "--workers", paramLabel = "N", description = "How many threads share out the ports (1).")
    int workers = 1;

    @Option(
            names = "--idle",
            paramLabel = "HOW",
            description = "What an idle worker does: block (the default), backoff, sleep, yield or spin.")
    Idle idle = Idle.BLOCK;

    @Option(
            names = "--max-prefixes",
            paramLabel = "N",
            description =
                    "The routes to keep room for, for later reloads (32768, or a quarter more than at the start).")
    int maxPrefixes = 32_768;

    @Option(
            names = "--duration",
            paramLabel = "TIME",
            converter = Quantities.TimeNs.class,
            description = "Stop after this long.")
    long durationNs = Long.MAX_VALUE;

    @Mixin
    StateOptions where;

    @Mixin
    EngineOptions options;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        RouterFile file = config == null ? null : options.read(config, List.of());
        FrrFollower frr = follower(file);
        Configuration first = frr != null ? keyed(frr.first()) : file == null ? null : prepared(file);
        StateFolder folder = where.given().orElseGet(this::defaultFolder);
        Deployment deployment = new Deployment(interfaces, udpPorts(), workers, idle);
        try (RouterService service = new RouterService(folder, first, settings(file), deployment)) {
            CompletableFuture<Void> failure = new CompletableFuture<>();
            List<Thread> reloaders = new ArrayList<>(List.of(start(reloads(service, frr), failure)));
            if (frr != null) {
                reloaders.add(start(() -> frr.follow(service, this::keyed), failure));
            }
            output.serverIsReady();
            Thread hook = new Thread(() -> {
                service.close();
                service.log().take().forEach(output::note);
                print(service.publish());
            });
            Runtime.getRuntime().addShutdownHook(hook);
            output.note("The router is running (process "
                    + ProcessHandle.current().pid() + ", " + (service.startedWarm() ? "warm" : "cold")
                    + " start), with its state in " + folder.path());
            RouterStatus last = serve(service, failure);
            Runtime.getRuntime().removeShutdownHook(hook);
            reloaders.forEach(Thread::interrupt);
            print(last);
            return DONE;
        }
    }

    private void print(RouterStatus last) {
        output.print(
                last,
                out -> out.println("received " + last.received() + ", forwarded " + last.forwarded() + ", punted "
                        + last.punted() + ", dropped " + last.dropped()));
    }

    private RouterStatus serve(RouterService service, CompletableFuture<Void> failure) {
        long startNs = System.nanoTime();
        RouterStatus before = service.publish();
        Set<String> warned = new HashSet<>();
        while (System.nanoTime() - startNs < durationNs && !Thread.interrupted()) {
            LockSupport.parkNanos(Math.min(PUBLISH_NS, durationNs));
            failure.getNow(null);
            RouterStatus now = service.publish();
            now.ports().stream()
                    .filter(port -> port.frames().getOrDefault("refused", 0L) > 0 && warned.add(port.name()))
                    .forEach(
                            port -> service.log()
                                    .note(
                                            "warning: " + port.name() + " has refused frames that exceed its MTU (try"
                                                    + " 'ethtool -K DEV tso off gro off' at both ends) or do not come from its UDP peer."));
            service.log().take().forEach(output::note);
            before = now;
        }
        service.log().take().forEach(output::note);
        return before;
    }

    private @Nullable FrrFollower follower(@Nullable RouterFile file) {
        if (frrFolder != null && file != null && file.network() != null) {
            throw new InputException(
                    "a plan has routes and labels of its own",
                    "Give --frr a file of iproute2 commands, or no --config");
        }
        if (frrFolder != null
                && (file == null || file.configuration().bfdPeers().isEmpty())) {
            output.note(
                    "warning: there is no BFD session, so only a loss of carrier brings FRR's backups into use. Add bfd lines in --config.");
        }
        return frrFolder == null ? null : new FrrFollower(frrFolder, config, options.maxPush());
    }

    private ReloadLoop reloads(RouterService service, @Nullable FrrFollower frr) {
        ReloadLoop reloads = new ReloadLoop(
                () -> frr == null ? service.reload(this::reread) : frr.reread(service, this::keyed),
                watch ? config : null,
                refusal -> service.log()
                        .note(refusal.map(why -> "The old configuration stays: " + why)
                                .orElse("Reloaded " + config)));
        HangupSignal.handle(reloads::request);
        return reloads;
    }

    private static Thread start(Runnable reloader, CompletableFuture<Void> failure) {
        Thread thread = new Thread(reloader, "switchback-reload");
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((unused, fault) -> failure.completeExceptionally(fault));
        thread.start();
        return thread;
    }

    private Configuration reread() {
        if (config == null) {
            throw new InputException("the router has no file to reload", "Start it with --config");
        }
        return prepared(options.read(config, List.of()));
    }

    private Configuration prepared(RouterFile file) {
        Configuration router = file.configuration();
        router.warnings().forEach(warning -> output.note("warning: " + warning));
        return keyed(router);
    }

    private Configuration keyed(Configuration router) {
        return keyFile == null ? router : router.withKey(BfdPeer.Key.read(1, keyFile, true));
    }

    private ControlSettings settings(@Nullable RouterFile file) {
        ControlSettings given =
                file == null ? options.settings(null, 0) : options.settings(file.network(), file.node());
        if (maxPrefixes < 1 || maxPrefixes > 4_000_000) {
            throw new InputException("a router cannot have room for " + maxPrefixes + " routes", "Give 1 to 4000000");
        }
        // Discriminators must not repeat from one start to the next.
        ControlSettings.Builder builder = given.toBuilder();
        if (file != null && file.network() != null) {
            LinkTimers.set(builder, file.network(), file.configuration().tables());
        }
        return builder.engine(given.engine().toBuilder()
                        .labels(LABEL_SPACE)
                        .prefixes(maxPrefixes)
                        .build())
                .bfd(bfd)
                .seed(new java.security.SecureRandom().nextLong())
                .build();
    }

    private List<UdpPort> udpPorts() {
        List<UdpPort> ports = new ArrayList<>();
        tunnels.forEach((port, text) -> {
            String[] ends = text.split(",", -1);
            if (ends.length != 2) {
                throw new InputException(
                        Spelling.quote(text) + " is not two UDP ends", "Write --udp " + port + "=7001,7002");
            }
            ports.add(UdpPort.of(port, ends[0], ends[1]));
        });
        return ports;
    }

    private StateFolder defaultFolder() {
        if (config == null && frrFolder != null) {
            return StateFolder.named("frr");
        }
        if (config == null) {
            throw new InputException(
                    "the router has nothing to start from",
                    "Give --config, or the --name or --state of an earlier run");
        }
        return StateFolder.named(
                options.node != null
                        ? options.node
                        : String.valueOf(config.getFileName()).replaceFirst("(.)\\..*", "$1"));
    }
}
