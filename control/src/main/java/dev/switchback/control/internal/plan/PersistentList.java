package dev.switchback.control.internal.plan;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list whose changed copies share all but one path of a 32-way tree with it, so a change costs O(log n).
 * Safe for any thread.
 */
public final class PersistentList<T> extends AbstractList<T> implements RandomAccess {
    private static final int BITS = 5;
    private static final int WIDTH = 1 << BITS;
    private static final int MASK = WIDTH - 1;

    private final Object[] root;
    private final int shift;
    private final int size;

    private PersistentList(Object[] root, int shift, int size) {
        this.root = root;
        this.shift = shift;
        this.size = size;
    }

    /** A list of the same items, in O(n) unless it is one of these already. */
    public static <T> PersistentList<T> from(List<T> items) {
        if (items instanceof PersistentList<T> same) {
            return same;
        }
        Object[] level = items.toArray(new Object[0]);
        int shift = 0;
        for (; level.length > WIDTH; shift += BITS) {
            Object[] below = level;
            level = new Object[(below.length + MASK) / WIDTH];
            Arrays.setAll(level, node -> Arrays.copyOfRange(below, node * WIDTH, (node + 1) * WIDTH));
        }
        return new PersistentList<>(Arrays.copyOf(level, WIDTH), shift, items.size());
    }

    /** As {@link List#copyOf}, which would copy one of these although it is immutable. */
    public static <T> List<T> immutable(List<T> items) {
        return items instanceof PersistentList ? items : List.copyOf(items);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    @SuppressWarnings("unchecked")
    public T get(int index) {
        Objects.checkIndex(index, size);
        Object[] node = root;
        for (int bits = shift; bits > 0; bits -= BITS) {
            node = (Object[]) node[index >>> bits & MASK];
        }
        return (T) node[index & MASK];
    }

    /** A copy with an item replaced, or added if the index is the size. */
    public PersistentList<T> with(int index, T item) {
        Objects.checkIndex(index, size + 1);
        Object[] top = root;
        int bits = shift;
        if (index >>> bits >= WIDTH) {
            top = new Object[WIDTH];
            top[0] = root;
            bits += BITS;
        }
        return new PersistentList<>(copyPath(top, bits, index, item), bits, Math.max(size, index + 1));
    }

    /** A copy in which the last item takes the place of the one at an index. */
    public PersistentList<T> withLastMovedTo(int index) {
        Objects.checkIndex(index, size);
        Object[] moved = copyPath(root, shift, index, get(size - 1));
        return new PersistentList<>(copyPath(moved, shift, size - 1, null), shift, size - 1);
    }

    private static Object[] copyPath(Object @Nullable [] node, int bits, int index, @Nullable Object item) {
        Object[] copy = node == null ? new Object[WIDTH] : node.clone();
        int slot = index >>> bits & MASK;
        copy[slot] = bits == 0 ? item : copyPath((Object[]) copy[slot], bits - BITS, index, item);
        return copy;
    }
}
