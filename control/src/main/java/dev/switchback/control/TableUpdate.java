package dev.switchback.control;

import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.forwarding.RouterConfig;

/**
 * Tables that {@link ControlLoop#prepare} has checked and compared, for that loop to install. It may be handed from one
 * thread to another.
 */
public final class TableUpdate {
    final EngineChanges changes;
    final SignalChanges signals;

    /** The loop takes these over when it installs the update, which is out of date from then on. */
    final IndexedTables index;

    /** The tables must be valid. */
    TableUpdate(
            TableIds base,
            SignalWiring wiring,
            RouterTables tables,
            RouterConfig engine,
            ControlSettings.Builder settings) {
        TableIds next = new TableIds(base, tables);
        EngineSizing.check(engine, settings.device, settings.rewritesInOrder, next);
        changes = EngineChanges.between(base, next, settings);
        signals = SignalChanges.between(wiring, new SignalWiring(next, settings));
        index = new IndexedTables(tables);
    }

    /** The tables that it installs. */
    RouterTables tables() {
        return changes.next().tables;
    }

    /** How many ILM entries, FEC entries and bypasses it adds, changes or removes. */
    int changedEntries() {
        return changes.labels().size()
                + changes.routes().size()
                + changes.bypasses().size();
    }
}
