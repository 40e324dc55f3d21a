package dev.switchback.router.internal.live;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.ProcessLock;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LiveRouter} that keeps a {@link StateFolder}: it records each configuration that it takes, shows its state
 * there, and restarts from there. Safe for any thread. Bad input throws {@link InputException}.
 */
public final class RouterService implements AutoCloseable {
    private final StateFolder folder;
    private final Deployment deployment;
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final SavedConfiguration saved;
    private final EventLog log = new EventLog();
    private final StateFile state;
    private final LiveRouter router;
    private final Object publishing = new Object();
    private final boolean warm;

    private volatile @Nullable String unsaved;
    private volatile @Nullable String frr;
    private boolean unpublished;

    private @Nullable RouterStatus last;
    private volatile ReloadResult lastReload = new ReloadResult(0, null);

    private record ReloadResult(long reloads, @Nullable String refusal) {}

    /**
     * Starts a router. If the folder holds these very tables, it starts warm: it forwards at once, as if every BFD
     * session were up, and gives each some seconds to come up.
     *
     * @param given null to take the folder's last complete configuration
     */
    public RouterService(
            StateFolder folder, @Nullable Configuration given, ControlSettings settings, Deployment deployment) {
        this.folder = folder;
        try {
            lock();
            saved = keep(SavedConfiguration.open(folder, given != null, warning -> log.note("warning: " + warning)));
            Configuration configuration = given;
            Map<String, String> interfaces = new TreeMap<>();
            if (configuration == null) {
                RouterTables tables = saved.tables()
                        .orElseThrow(() -> new InputException(
                                folder.path(), 0, "holds no tables to restart from", "Give --config"));
                SavedPorts ports = saved.ports();
                configuration = ports.with(tables);
                interfaces.putAll(ports.interfaces());
            }
            interfaces.putAll(deployment.interfaces());
            this.deployment =
                    new Deployment(interfaces, deployment.udpPorts(), deployment.workers(), deployment.idle());
            warm = saved.holds(configuration.tables());
            state = keep(new StateFile(folder.stateFile()));
            router = keep(new LiveRouter(
                    configuration,
                    settings.toBuilder().start(warm ? Start.WARM : Start.COLD).build(),
                    this.deployment,
                    log));
            saved.record(configuration, this.deployment);
            // Last, since the store's first use is heavy enough to stall a young BFD session.
            router.run();
            publish();
        } catch (IOException e) {
            CloseHelper.quietCloseAll(opened);
            throw unwritable(e);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(opened);
            throw e;
        }
    }

    public LiveRouter router() {
        return router;
    }

    /** Says how things stand with the FRR that the router follows. For one thread. */
    public void frrIs(String state) {
        if (!state.equals(frr)) {
            log.note("FRR is " + state);
        }
        frr = state;
    }

    public EventLog log() {
        return log;
    }

    public boolean startedWarm() {
        return warm;
    }

    /** Reads and takes a new configuration. Returns why it was refused, in which case nothing has changed. */
    public synchronized Optional<String> reload(Supplier<Configuration> source) {
        Configuration next;
        try {
            next = source.get();
            router.reload(next);
        } catch (InputException e) {
            lastReload = new ReloadResult(lastReload.reloads(), e.getMessage());
            return Optional.of(String.valueOf(e.getMessage()));
        }
        record(next);
        lastReload = new ReloadResult(lastReload.reloads() + 1, null);
        return Optional.empty();
    }

    /** A full disk must not stop the forwarding. */
    private void record(Configuration configuration) {
        try {
            saved.record(configuration, deployment);
            unsaved = null;
        } catch (InputException e) {
            unsaved = "the configuration is in force, but a restart would not find it: " + e.getMessage();
            log.note("warning: " + unsaved);
        }
    }

    /** Shows the present state to other processes. Call it at least once a second. */
    public RouterStatus publish() {
        return publish(true);
    }

    private RouterStatus publish(boolean running) {
        synchronized (publishing) {
            if (last != null) {
                return last;
            }
            RouterStatus now = router.state();
            last = running ? null : now;
            ReloadResult outcome = lastReload;
            try {
                state.write(new RouterReport(
                        ProcessHandle.current().pid(),
                        running,
                        System.currentTimeMillis(),
                        outcome.reloads(),
                        outcome.refusal(),
                        now,
                        log.lastChanges(),
                        unsaved,
                        frr));
                unpublished = false;
            } catch (IOException e) {
                if (!unpublished) {
                    log.note("warning: 'show' cannot see the router: "
                            + unwritable(e).getMessage());
                }
                unpublished = true;
            }
            return now;
        }
    }

    @Override
    public synchronized void close() {
        try {
            if (!opened.isEmpty()) {
                publish(false);
            }
        } finally {
            CloseHelper.closeAll(opened);
            opened.clear();
        }
    }

    private void lock() throws IOException {
        Path file = StateFolder.makePrivate(folder.path()).resolve("lock");
        keep(ProcessLock.take(file)
                .orElseThrow(() -> new InputException(
                        folder.path(),
                        0,
                        "is in use by a running router",
                        "Stop that one, or give another --name or --state")));
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.addFirst(resource);
        return resource;
    }

    private InputException unwritable(IOException e) {
        return new InputException(
                folder.path(), 0, "cannot hold the router's state: " + TextFiles.reason(e), "Give another --state");
    }
}
