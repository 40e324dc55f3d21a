package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.memory.Epochs;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.internal.memory.Transaction;
import org.agrona.collections.Long2LongHashMap;

/**
 * Replaces many {@link TargetWord}s as one, in place, so that their counters never move. A commit turns each into a pointer
 * to a cell with the old word and the new, and a reader takes the one for the version of the tables that its burst
 * began with. Once no burst of an older version is under way, the new word replaces the pointer.
 *
 * <pre>
 * word:  | cell's address | 0 ... 0 1 0 0 0 0 |        cell:  | version | new word | old word | the word's address |
 * </pre>
 *
 * The static methods are for readers, and the rest for the editor.
 */
public final class VersionedWords {
    private static final long NOT_STAGED = -1;
    private static final int VERSION = 0;
    private static final int NEW = 8;
    private static final int OLD = 16;
    private static final int ADDRESS = 24;
    private static final long CELL_BYTES = 32;

    private final Memory memory;
    private final Epochs epochs;
    private final Transaction transaction;
    private Long2LongHashMap staged = new Long2LongHashMap(NOT_STAGED);

    public VersionedWords(Memory memory, Epochs epochs, Transaction transaction) {
        this.memory = memory;
        this.epochs = epochs;
        this.transaction = transaction;
    }

    /** The word at an address, in one version of the tables. */
    public static long read(long address, long version) {
        long word = Raw.i64Acquire(address);
        while (isVersioned(word)) {
            long cell = word >>> TargetWord.ADDRESS_SHIFT;
            word = Raw.i64(cell + (version >= Raw.i64(cell + VERSION) ? NEW : OLD));
        }
        return word;
    }

    /** As {@link #read}, for a word that only this worker reads: it need not wait for the editor to drop the cell. */
    public static long readOwn(long address, long version) {
        long word = Raw.i64Acquire(address);
        if (isVersioned(word) && version >= Raw.i64((word >>> TargetWord.ADDRESS_SHIFT) + VERSION)) {
            Raw.replace64(address, word, Raw.i64((word >>> TargetWord.ADDRESS_SHIFT) + NEW));
        }
        return read(address, version);
    }

    private static boolean isVersioned(long word) {
        return ((int) word & 2 * TargetWord.VERSIONED - 1) == TargetWord.VERSIONED;
    }

    private static long pointerTo(long cell) {
        return cell << TargetWord.ADDRESS_SHIFT | TargetWord.VERSIONED;
    }

    /** The word as the editor has left it, published or not. */
    public long get(long address) {
        long word = staged.get(address);
        return word != NOT_STAGED ? word : read(address, Long.MAX_VALUE);
    }

    /** Replaces a word at once, or in a transaction at its {@link #commit}. */
    public void set(long address, long word) {
        if (!transaction.isOpen()) {
            Raw.put64Release(address, word);
            return;
        }
        long before = staged.put(address, word);
        transaction.onUndo(() -> {
            if (before == NOT_STAGED) {
                staged.remove(address);
            } else {
                staged.put(address, before);
            }
        });
    }

    /** Makes the staged words those of a new version, which {@code publish} must then hand to the workers. */
    public void commit(long version, Runnable publish) {
        if (staged.isEmpty()) {
            publish.run();
            return;
        }
        long cells = memory.allocate(staged.size() * CELL_BYTES);
        long end = cells + staged.size() * CELL_BYTES;
        long cell = cells;
        for (Long2LongHashMap.EntryIterator each = staged.entrySet().iterator(); each.hasNext(); cell += CELL_BYTES) {
            each.next();
            Raw.put64(cell + VERSION, version);
            Raw.put64(cell + NEW, each.getLongValue());
            Raw.put64(cell + OLD, Raw.i64(each.getLongKey()));
            Raw.put64(cell + ADDRESS, each.getLongKey());
            Raw.put64Release(each.getLongKey(), pointerTo(cell));
        }
        publish.run();
        staged = new Long2LongHashMap(NOT_STAGED);
        epochs.defer(() -> dropCells(cells, end));
    }

    private void dropCells(long cells, long end) {
        for (long cell = cells; cell < end; cell += CELL_BYTES) {
            Raw.replace64(Raw.i64(cell + ADDRESS), pointerTo(cell), Raw.i64(cell + NEW));
        }
        epochs.defer(() -> memory.free(cells));
    }
}
