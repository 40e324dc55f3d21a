package dev.switchback.forwarding.internal.memory;

import java.util.ArrayList;
import java.util.List;

/**
 * The state of the editor's open transaction, if there is one: how to undo its edits, and what to free once it has been
 * published. Outside a transaction edits are published at once, and cannot be undone.
 */
public final class Transaction {
    private final Epochs epochs;
    private List<Runnable> undos = new ArrayList<>();
    private List<Runnable> retired = new ArrayList<>();
    private boolean open;
    private boolean undoing;

    public Transaction(Epochs epochs) {
        this.epochs = epochs;
    }

    public boolean isOpen() {
        return open;
    }

    public void open() {
        open = true;
    }

    /** Notes the inverse of an edit that has just been made. */
    public void onUndo(Runnable inverse) {
        if (open && !undoing) {
            undos.add(inverse);
        }
    }

    /** Frees what has just been unlinked, once that has been published and no worker can see it. */
    public void retire(Runnable reclaim) {
        if (open) {
            retired.add(reclaim);
        } else {
            epochs.defer(reclaim);
        }
    }

    /** A point to which {@link #undoTo} can return. */
    public int savepoint() {
        return undos.size();
    }

    public void undoTo(int savepoint) {
        undoing = true;
        try {
            while (undos.size() > savepoint) {
                undos.remove(undos.size() - 1).run();
            }
        } finally {
            undoing = false;
        }
    }

    /** Says that what was edited has been published. */
    public void close() {
        open = false;
        undos = new ArrayList<>();
        if (!retired.isEmpty()) {
            List<Runnable> reclaims = retired;
            retired = new ArrayList<>();
            epochs.defer(() -> reclaims.forEach(Runnable::run));
        }
    }
}
