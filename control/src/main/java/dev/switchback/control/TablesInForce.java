package dev.switchback.control;

import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.control.plan.internal.EditedTables;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.forwarding.RouterConfig;
import java.util.List;

/**
 * The tables that a control loop has installed, and the two ways to change them. For the loop's thread, except where a
 * method says otherwise.
 */
final class TablesInForce {
    private final RouterConfig config;
    private final ControlSettings.Builder settings;
    private final Installer installer;
    private final SignalBoard board;
    private final SignalSources sources;
    private final PuntQueues queues;
    private volatile Version version = new Version(TableIds.EMPTY, SignalWiring.EMPTY);
    private IndexedTables index = new IndexedTables(TableIds.EMPTY.tables);

    /** What other threads may read. */
    private record Version(TableIds ids, SignalWiring wiring) {}

    TablesInForce(
            RouterConfig config,
            ControlSettings.Builder settings,
            Installer installer,
            SignalBoard board,
            SignalSources sources,
            PuntQueues queues) {
        this.config = config;
        this.settings = settings;
        this.installer = installer;
        this.board = board;
        this.sources = sources;
        this.queues = queues;
    }

    /** Safe from any thread. */
    RouterTables tables() {
        return version.ids().tables;
    }

    /** Safe from any thread. */
    TableUpdate prepare(RouterTables tables) {
        tables.validate();
        Version base = version;
        return new TableUpdate(base.ids(), base.wiring(), tables, config, settings);
    }

    /** New sessions start as {@code start} says. */
    void install(TableUpdate prepared, Start start, long nowNs) {
        TableUpdate update = prepared.changes.base().equals(version.ids()) ? prepared : prepare(prepared.tables());
        List<LiveSignal> added = board.stage(update.signals, sources.startsUp(update.signals, start), nowNs);
        board.switchovers.undoEarlyWrites();
        installer.apply(update.changes);
        index = update.index;
        version = new Version(update.changes.next(), update.signals.next());
        board.adopt(update.signals, added, index);
        sources.adopt(update.signals, start, nowNs);
        installer.retire(update.changes);
        queues.configure(update.signals.next().gates);
    }

    /** Starts the signals of tables that the engine already has, from a loop that has ended. */
    void takeOver(TablesInForce ended, Start start, long nowNs) {
        TableIds ids = ended.version.ids();
        SignalChanges signals = SignalChanges.between(SignalWiring.EMPTY, new SignalWiring(ids, settings));
        List<LiveSignal> added = board.stage(signals, sources.startsUp(signals, start), nowNs);
        index = ended.index;
        version = new Version(ids, signals.next());
        board.adopt(signals, added, index);
        sources.adopt(signals, start, nowNs);
        queues.configure(signals.next().gates);
    }

    void apply(TableEdit edit) {
        EditedTables edited = index.preview(edit);
        EngineSizing.check(config, settings.device, edited);
        TableIds base = version.ids();
        EngineChanges changes =
                EngineChanges.of(base, new TableIds(base, edited, installer::isSaltInUse), edited, settings);
        board.switchovers.undoEarlyWrites();
        installer.apply(changes);
        index.commit(edited);
        version = new Version(changes.next(), version.wiring());
        installer.retire(changes);
    }

    TableEdit keepingFlows(TableEdit edit) {
        return FlowKeeper.keep(version.ids(), edit, index.preview(edit).tables(), settings.device);
    }

    /** Safe from any thread. */
    RouterTables keepingFlows(RouterTables tables) {
        tables.validate();
        return FlowKeeper.keep(version.ids(), tables, settings.device);
    }
}
