package dev.switchback.control;

import dev.switchback.control.base.internal.DatagramSender;
import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopCounters;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timers;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import java.util.SplittableRandom;

/** Builds the parts of a control loop and starts them: with a new engine, or with that of a loop that has ended. */
final class LoopParts {
    final Timers timers = new Timers();
    final LoopCounters counters = new LoopCounters();
    final ControlSettings settings;
    final Router engine;
    final Callbacks callbacks;
    final Installer installer;
    final PuntQueues queues;
    final SignalBoard board;
    final SignalSources sources;
    final TablesInForce inForce;

    /** When the engine's first policy timer is due. */
    long engineDeadlineNs;

    private LoopParts(ControlSettings settings, Router engine, Callbacks callbacks, Installer installer) {
        ControlSettings.Builder values = settings.values;
        this.settings = settings;
        this.engine = engine;
        this.callbacks = callbacks;
        this.installer = installer;
        DatagramSender outbox = new DatagramSender(callbacks::transmit, counters);
        LoopServices services = new LoopServices(timers, outbox, counters, new SplittableRandom(values.seed));
        queues = new PuntQueues(counters, values.start == Start.MANUAL);
        board = new SignalBoard(engine, installer, services, values, callbacks);
        sources = new SignalSources(services, values, installer, board);
        inForce = new TablesInForce(engine.config(), values, installer, board, sources, queues);
    }

    static LoopParts start(RouterTables tables, ControlSettings settings, ControlHost host, long nowNs) {
        ControlSettings.Builder values = settings.values;
        tables.validate();
        RouterConfig config = EngineSizing.fit(values.engine, values.device, values.rewritesInOrder, tables);
        TableUpdate first = new TableUpdate(TableIds.EMPTY, SignalWiring.EMPTY, tables, config, values);
        Router engine = new Router(config);
        Callbacks callbacks = new Callbacks(host, engine);
        LoopParts parts = new LoopParts(settings, engine, callbacks, new Installer(engine, callbacks, values));
        parts.begin(() -> parts.inForce.install(first, values.start, nowNs), nowNs);
        return parts;
    }

    /** These parts must not be used afterwards. */
    LoopParts restart(ControlHost host, Start start, long seed, long nowNs) {
        board.switchovers.undoEarlyWrites();
        callbacks.setHost(host);
        LoopParts next =
                new LoopParts(settings.toBuilder().start(start).seed(seed).build(), engine, callbacks, installer);
        next.begin(() -> next.inForce.takeOver(inForce, start, nowNs), nowNs);
        return next;
    }

    private void begin(Runnable install, long nowNs) {
        ControlSettings.Builder values = settings.values;
        try {
            engine.poll(nowNs);
            install.run();
            counters.count(LoopCounter.INSTALLS);
            if (values.start != Start.MANUAL) {
                // A key under a misspelt name would leave its session open.
                values.keysBySignal.keySet().forEach(sources.peerings::named);
                values.timersBySignal.keySet().forEach(sources.peerings::named);
            }
            engineDeadlineNs = engine.poll(nowNs);
            callbacks.end(null);
        } catch (Throwable thrown) {
            engine.close();
            throw thrown;
        }
    }
}
