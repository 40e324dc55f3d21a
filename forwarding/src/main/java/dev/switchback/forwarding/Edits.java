package dev.switchback.forwarding;

import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.Word;
import org.agrona.collections.LongArrayList;

/**
 * Decides where an edit goes. Ordinarily that is the live table. In a transaction it is a copy, made at the table's
 * first edit, and targets that lose their last use stay installed until the copies have been published.
 */
final class Edits {
    private final RouterState state;
    private final Targets targets;
    private final Rerouter rerouter;
    private Entries labels;
    private RouteTable routes;
    private Bypasses bypasses;
    private LongArrayList acquired = new LongArrayList();
    private LongArrayList released = new LongArrayList();
    private boolean inTransaction;

    Edits(RouterState state, Targets targets, Rerouter rerouter) {
        this.state = state;
        this.targets = targets;
        this.rerouter = rerouter;
        this.labels = state.snapshot.labels();
        this.routes = state.snapshot.routes();
        this.bypasses = state.snapshot.bypasses();
    }

    Entries labelsToEdit() {
        if (inTransaction && labels == state.snapshot.labels()) {
            labels = labels.draft(state.config.labels());
        }
        return labels;
    }

    RouteTable routesToEdit() {
        if (inTransaction && routes == state.snapshot.routes()) {
            routes = routes.draft();
        }
        return routes;
    }

    RouteTable routes() {
        return routes;
    }

    Bypasses bypasses() {
        return bypasses;
    }

    /** Only in a transaction. */
    void setBypasses(Bypasses table) {
        bypasses = table;
    }

    /** Notes a use that {@link Targets} has just counted. */
    long acquired(long word) {
        if (inTransaction && holdsAnything(word)) {
            acquired.addLong(word);
        }
        return word;
    }

    /** Ends a use that has just been unlinked from the tables being edited. */
    void release(long word) {
        if (!inTransaction) {
            targets.release(word);
        } else if (holdsAnything(word)) {
            released.addLong(word);
        }
    }

    private static boolean holdsAnything(long word) {
        return Word.has(word, Word.GROUP | Word.HOP);
    }

    boolean inTransaction() {
        return inTransaction;
    }

    /** A transaction within another is simply part of it. */
    void transact(Runnable changes) {
        if (inTransaction) {
            changes.run();
            return;
        }
        Snapshot before = state.snapshot;
        boolean complete = false;
        inTransaction = true;
        try {
            changes.run();
            complete = true;
        } finally {
            inTransaction = false;
            finish(before, complete);
        }
        if (bypasses != before.bypasses()) {
            rerouter.bypassesReplaced(before.bypasses());
        }
    }

    private void finish(Snapshot before, boolean complete) {
        Snapshot after = new Snapshot(labels, routes, bypasses);
        Snapshot kept = complete ? after : before;
        Snapshot dropped = complete ? before : after;
        state.snapshot = kept;
        labels = kept.labels();
        routes = kept.routes();
        bypasses = kept.bypasses();
        if (labels != before.labels()) {
            labels.published();
        }
        if (routes != before.routes()) {
            routes.published();
        }
        if (dropped.routes() != routes) {
            state.epochs.defer(dropped.routes()::freeTries);
        }
        (complete ? released : acquired).forEachOrderedLong(targets::release);
        acquired = new LongArrayList();
        released = new LongArrayList();
    }
}
