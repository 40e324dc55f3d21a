package dev.switchback.router.internal.live;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.SignalStatus;
import dev.switchback.control.TableUpdate;
import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.BfdPeer;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.subnet.OnLinkRoutes;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Transport;
import dev.switchback.router.internal.port.UdpTunnel;
import dev.switchback.router.internal.port.Waiter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.AgentRunner;
import org.jspecify.annotations.Nullable;

/**
 * One router on Linux interfaces and UDP tunnels, running on threads of its own: the workers, one for the control loop,
 * and one that prepares new tables. Safe for any thread. Bad input throws {@link InputException}.
 */
public final class LiveRouter implements AutoCloseable {
    private final OpenPorts ports;
    private final ControlSettings settings;
    private final ControlAgent control;
    private final List<AgentRunner> runners = new ArrayList<>();
    private final List<Waiter> waiters = new ArrayList<>();
    private final ExecutorService preparer =
            Executors.newSingleThreadExecutor(work -> daemon(work, "switchback-tables"));

    /** For each neighbour whose routes are yet to follow, its latest news. So a flood of changes cannot pile up. */
    private final Map<List<Object>, Runnable> pendingNeighbours = new ConcurrentHashMap<>();

    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private Configuration configuration;
    private NeighbourResolver.AttachedLinks links;
    private OnLinkRoutes hostRoutes;

    private record SessionSettings(
            String signal, BfdTimers timers, @Nullable BfdKey key) {}

    /** Opens the ports, in the calling thread's network namespace. {@link #run} starts forwarding. */
    public LiveRouter(Configuration router, ControlSettings settings, Deployment deployment, RouterObserver observer) {
        configuration = router;
        this.settings = settings;
        ports = new OpenPorts(router, deployment);
        List<int[]> shares = shares(deployment.workers());
        RouterObserver watcher = new UnresolvedHostWatcher(observer, this::seek);
        RouterTables tables = ports.fit(router);
        try {
            ControlSettings.Builder own = settings.toBuilder()
                    .interfaceMtus(ports.interfaceMtus())
                    .engine(settings.engine().toBuilder()
                            .workers(shares.size() + 1)
                            .build());
            for (BfdPeer peer : router.bfdPeers()) {
                own.bfd(peer.signal(), timers(peer));
                key(peer).ifPresent(key -> own.bfdKey(peer.signal(), key));
            }
            control = new ControlAgent(tables, own.build(), ports, watcher, this::neighbourChanged);
        } catch (RuntimeException e) {
            ports.close();
            throw e;
        }
        links = new NeighbourResolver.AttachedLinks(NeighbourResolver.AttachedLinks.NONE, tables);
        hostRoutes = new OnLinkRoutes(tables, List.of());
        control.neighbours.configure(links);
        control.shut(router.downPorts().stream().mapToInt(router::port), System.nanoTime());
        add(control, control.waiter, Idle.BLOCK);
        for (int i = 0; i < shares.size(); i++) {
            Transport.Sender[] senders = IntStream.range(0, ports.size())
                    .mapToObj(port -> ports.get(port).newSender())
                    .toArray(Transport.Sender[]::new);
            FrameForwarder forwarder = new FrameForwarder(
                    control.loop, i + 1, senders, ports.longestFrame(), watcher, control.waiter::wake);
            WorkerAgent worker = new WorkerAgent(ports, shares.get(i), forwarder, deployment.idle());
            add(worker, worker.waiter(), deployment.idle());
        }
    }

    /** Starts the threads of a router that has only been opened. */
    public LiveRouter run() {
        runners.forEach(runner -> AgentRunner.startOnThread(runner, work -> daemon(work, "switchback")));
        return this;
    }

    /** Opens the ports, in the calling thread's network namespace, and starts forwarding. */
    public static LiveRouter start(Configuration router, ControlSettings settings, Deployment deployment) {
        return new LiveRouter(router, settings, deployment, RouterObserver.NONE).run();
    }

    /**
     * Changes to new tables, timers and keys at one instant, losing no packet. If it throws, the old ones stay. The ports
     * must be the same.
     */
    public synchronized void reload(Configuration router) {
        RouterTables tables = ports.fit(router);
        tables.validate();
        NeighbourResolver.AttachedLinks nextLinks = new NeighbourResolver.AttachedLinks(links, tables);
        OnLinkRoutes nextRoutes = new OnLinkRoutes(tables, hostRoutes.neighbours());
        TableUpdate update = control.loop.prepare(nextRoutes.tables());
        Set<BfdPeer> before = new HashSet<>(configuration.bfdPeers());
        List<SessionSettings> changed = router.bfdPeers().stream()
                .filter(peer -> !before.contains(peer))
                .map(peer -> new SessionSettings(
                        peer.signal(), timers(peer), key(peer).orElse(null)))
                .toList();
        onControlThread(nowNs -> {
            ControlLoop loop = control.loop;
            loop.install(update, nowNs);
            control.neighbours.configure(nextLinks);
            control.shut(router.downPorts().stream().mapToInt(router::port), nowNs);
            for (SessionSettings session : changed) {
                loop.setBfdTimers(session.signal(), session.timers(), nowNs);
                loop.setBfdKey(session.signal(), session.key());
            }
            return true;
        });
        configuration = router;
        links = nextLinks;
        hostRoutes = nextRoutes;
    }

    /** The counters, sessions and signals of this moment. */
    public RouterStatus state() {
        return onControlThread(nowNs -> new StateCollector(control, ports)).finish();
    }

    /** The tables in force, with the ports' real addresses and the routes to hosts that have been found. */
    public RouterTables tables() {
        return control.loop.tables();
    }

    /** Reads something from the control loop, on the loop's own thread. */
    public <T> T query(Function<ControlLoop, T> reader) {
        return onControlThread(nowNs -> reader.apply(control.loop));
    }

    public Transport port(int port) {
        return ports.get(port);
    }

    /** Ends every wait to restore, and says whether all sessions and signals are then up. */
    public boolean restoreIfAllUp() {
        return onControlThread(nowNs -> {
            control.loop.revert(nowNs);
            return control.loop.sessionsDown() == 0
                    && control.loop.signals().stream().allMatch(SignalStatus::up);
        });
    }

    @Override
    public synchronized void close() {
        if (runners.isEmpty()) {
            return;
        }
        stopped.completeExceptionally(new IllegalStateException("the router is closed"));
        preparer.shutdown();
        waiters.forEach(Waiter::wake);
        CloseHelper.closeAll(runners);
        runners.clear();
        CloseHelper.closeAll(waiters);
        ports.close();
        control.loop.close();
    }

    private void seek(Subnet host) {
        control.loop.submit(nowNs -> control.neighbours.seek(host));
        control.waiter.wake();
    }

    private void neighbourChanged(OnLinkRoutes.Neighbour neighbour, boolean known) {
        List<Object> place = List.of(neighbour.port(), neighbour.vlans(), neighbour.address());
        if (!stopped.isDone() && pendingNeighbours.put(place, () -> editHostRoutes(neighbour, known)) == null) {
            preparer.execute(() ->
                    Objects.requireNonNull(pendingNeighbours.remove(place)).run());
        }
    }

    private synchronized void editHostRoutes(OnLinkRoutes.Neighbour neighbour, boolean known) {
        if (!stopped.isDone()) {
            try {
                hostRoutes.update(
                        neighbour,
                        known,
                        edit -> onControlThread(nowNs -> {
                            control.loop.apply(edit, nowNs);
                            return true;
                        }));
            } catch (InputException full) {
                // The tables have no room for another host, so its packets stay counted as unresolved.
            }
        }
    }

    /** Runs work on the control thread and waits for it. Throws what the work throws, or what stopped the router. */
    private <T> T onControlThread(LongFunction<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        if (!stopped.isDone()) {
            control.loop.submit(nowNs -> result.completeAsync(() -> work.apply(nowNs), Runnable::run));
            control.waiter.wake();
        }
        try {
            while (!result.isDone()) {
                stopped.getNow(null);
                result.copy()
                        .completeOnTimeout(null, 100, TimeUnit.MILLISECONDS)
                        .join();
            }
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** Divides the ports of each kind among the workers. */
    private List<int[]> shares(int workers) {
        List<int[]> shares = new ArrayList<>();
        for (int[] kind : List.of(ports.ofKind(Interface.class), ports.ofKind(UdpTunnel.class))) {
            for (int first = 0; first < Math.min(workers, kind.length); first++) {
                shares.add(IntStream.iterate(first, i -> i < kind.length, i -> i + workers)
                        .map(i -> kind[i])
                        .toArray());
            }
        }
        return shares;
    }

    private void add(Agent agent, Waiter waiter, Idle idle) {
        waiters.add(waiter);
        runners.add(new AgentRunner(
                idle.strategy(), fault -> {}, null, new GuardedAgent(agent, stopped::completeExceptionally)));
    }

    private BfdTimers timers(BfdPeer peer) {
        BfdTimers usual = settings.bfd();
        return new BfdTimers(
                peer.transmitNs() == 0 ? usual.transmitNs() : peer.transmitNs(),
                peer.receiveNs() == 0 ? usual.receiveNs() : peer.receiveNs(),
                peer.multiplier() == 0 ? usual.multiplier() : peer.multiplier());
    }

    private static Optional<BfdKey> key(BfdPeer peer) {
        return Optional.ofNullable(peer.key())
                .map(key -> new BfdKey(key.id(), key.secret().getBytes(StandardCharsets.UTF_8), key.meticulous()));
    }

    private static Thread daemon(Runnable work, String name) {
        Thread thread = new Thread(work, name);
        thread.setDaemon(true);
        return thread;
    }
}
