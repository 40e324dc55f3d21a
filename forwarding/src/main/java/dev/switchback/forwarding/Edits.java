package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Transaction;
import dev.switchback.forwarding.internal.table.ForwardingState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.agrona.collections.LongArrayList;

/**
 * Decides when an edit of the tables is published: at once, or with the transaction that it is part of. Targets that
 * lose their last use in a transaction stay installed until that is published.
 */
final class Edits {
    /** How much the router may grow while a stalled burst keeps what transactions replaced from being freed. */
    private static final long MAX_UNRECLAIMED_BYTES = 256L << 20;

    private final ForwardingState tables;
    private final Transaction transaction;
    private final Targets targets;
    private final Rerouter rerouter;
    private final Set<InstalledHop> editedHops = new LinkedHashSet<>();
    private LongArrayList released = new LongArrayList();

    /** Bursts that began before this stamp may not see the last transaction. */
    private long commitStamp = -1;

    private long bytesWhenReclaimed;

    Edits(RouterState state, Targets targets, Rerouter rerouter) {
        tables = state.tables;
        transaction = tables.transaction;
        this.targets = targets;
        this.rerouter = rerouter;
    }

    /** Notes a use that {@link Targets} has just counted, and that the tables now hold. */
    void acquired(long word) {
        transaction.onUndo(() -> targets.release(word));
    }

    /** Ends a use that has just been unlinked from the tables. */
    void release(long word) {
        if (!transaction.isOpen()) {
            targets.release(word);
        } else if (!TargetWord.isSpecial(word)) {
            released.addLong(word);
            transaction.onUndo(released::popLong);
        }
    }

    void bypassEdited(InstalledHop hop) {
        editedHops.add(hop);
    }

    /**
     * Makes one edit. It is made in place, unless a burst is under way that must not see the last transaction: that
     * burst must not see what follows it either.
     */
    <T> T single(Supplier<T> edit) {
        return transaction.isOpen() || tables.epochs.hasPassed(commitStamp) ? edit.get() : transact(edit);
    }

    /** A transaction within another is published with it, but is undone alone if it throws. */
    <T> T transact(Supplier<T> changes) {
        boolean outermost = !transaction.isOpen();
        if (outermost) {
            begin();
        }
        int savepoint = transaction.savepoint();
        boolean complete = false;
        T result;
        try {
            result = changes.get();
            if (outermost) {
                tables.commit();
            }
            complete = true;
        } finally {
            if (!complete) {
                transaction.undoTo(savepoint);
            }
            if (outermost) {
                finish(complete);
            }
        }
        return result;
    }

    private void begin() {
        if (!tables.epochs.hasPassed(commitStamp)
                && tables.memory.bytes() - bytesWhenReclaimed > MAX_UNRECLAIMED_BYTES) {
            tables.epochs.awaitReaders();
        }
        if (tables.epochs.hasPassed(commitStamp)) {
            tables.epochs.collect();
            bytesWhenReclaimed = tables.memory.bytes();
        }
        transaction.open();
    }

    private void finish(boolean complete) {
        if (!complete) {
            // The undone tables equal the old ones, but may lie in copies of their pages.
            tables.commit();
        }
        commitStamp = tables.epochs.advance();
        transaction.close();
        if (!released.isEmpty()) {
            LongArrayList unlinked = released;
            released = new LongArrayList();
            unlinked.forEachOrderedLong(targets::release);
        }
        if (!editedHops.isEmpty()) {
            List<InstalledHop> hops = List.copyOf(editedHops);
            editedHops.clear();
            hops.forEach(rerouter::bypassEdited);
            if (complete) {
                rerouter.rethrow();
            }
        }
    }
}
