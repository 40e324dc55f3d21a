package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.memory.IdPool;
import dev.switchback.forwarding.internal.memory.Transaction;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.IntHashSet;
import org.agrona.collections.Long2LongHashMap;

/**
 * Numbers the routes, and so indexes their {@link Entries}. Each route has a number of its own, unless the router counts
 * by leg: then routes with one target share a number, and the entries are few enough to stay in the cache.
 *
 * <p>Workers still see a route that an open transaction has removed, so its number is not reused until that is
 * published. There are twice as many numbers as prefixes for that reason. One that the transaction itself gave out is
 * reused at once.
 */
final class RouteNumbers {
    final Entries entries;

    private final Transaction transaction;
    private final IdPool pool;
    private final boolean shared;
    private final Long2LongHashMap sharedByWord = new Long2LongHashMap(RouteTable.NO_ROUTE);
    private final Int2IntHashMap sharedUses = new Int2IntHashMap(0);
    private final IntArrayList reusable = new IntArrayList();
    private final IntArrayList stillVisible = new IntArrayList();
    private IntHashSet unpublished = new IntHashSet();

    RouteNumbers(Entries entries, IdPool pool, Transaction transaction, boolean shared) {
        this.entries = entries;
        this.pool = pool;
        this.transaction = transaction;
        this.shared = shared;
    }

    boolean areShared() {
        return shared;
    }

    /** The number for one more route to this target. The table's capacity keeps one in stock. */
    int acquire(long word) {
        int number = (int) sharedByWord.get(word);
        if (number == RouteTable.NO_ROUTE) {
            number = reusable.isEmpty() ? pool.take() : reusable.popInt();
            if (transaction.isOpen()) {
                unpublished.add(number);
            }
            entries.reset(number, word);
        }
        addUse(number, word);
        return number;
    }

    /** Gives another target to a number that is not shared. */
    void retarget(int number, long word) {
        if (unpublished.contains(number)) {
            long old = entries.get(number);
            entries.reset(number, word);
            transaction.onUndo(() -> entries.reset(number, old));
        } else {
            entries.set(number, word);
        }
    }

    private void addUse(int number, long word) {
        if (shared) {
            sharedByWord.put(word, number);
            sharedUses.put(number, sharedUses.get(number) + 1);
        }
    }

    /** Ends a use that has just been unlinked. The word stays, for a worker that has already found the number. */
    void release(int number) {
        if (shared && sharedUses.get(number) > 1) {
            sharedUses.put(number, sharedUses.get(number) - 1);
            return;
        }
        if (shared) {
            sharedUses.remove(number);
            sharedByWord.remove(entries.get(number));
        }
        if (!transaction.isOpen()) {
            pool.giveBack(number);
        } else {
            (unpublished.contains(number) ? reusable : stillVisible).pushInt(number);
        }
    }

    /** Undoes a {@link #release} of the open transaction. */
    void restore(int number, long word) {
        if (!sharedUses.containsKey(number)) {
            IntArrayList released = unpublished.contains(number) ? reusable : stillVisible;
            released.fastUnorderedRemove(released.lastIndexOf(number));
            if (unpublished.contains(number)) {
                entries.reset(number, word);
            }
        }
        addUse(number, word);
    }

    void published() {
        reusable.forEachInt(pool::giveBack);
        stillVisible.forEachInt(pool::giveBack);
        reusable.clear();
        stillVisible.clear();
        if (!unpublished.isEmpty()) {
            unpublished = new IntHashSet();
        }
    }
}
