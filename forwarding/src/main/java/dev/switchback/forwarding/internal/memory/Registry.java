package dev.switchback.forwarding.internal.memory;

import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Objects;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/** Numbers heap objects, so that an off-heap record can refer to one. The editor changes it, and workers read it. */
public final class Registry<T> {
    private final IntArrayList freeIds = new IntArrayList();
    private volatile @Nullable Object[] objects = new Object[16];
    private int nextId;

    /** Must come before the store that publishes a record with this number. */
    public int add(T object) {
        int id = freeIds.isEmpty() ? nextId++ : freeIds.popInt();
        @Nullable Object[] all = id < objects.length ? objects : Arrays.copyOf(objects, 2 * id);
        all[id] = object;
        objects = all;
        return id;
    }

    /** Only once no worker can reach a record with this number. */
    public void remove(int id) {
        objects[id] = null;
        freeIds.pushInt(id);
    }

    /** The fence orders the plain loads that led to {@code id} before those of the array and the object. */
    @SuppressWarnings("unchecked")
    public T get(int id) {
        VarHandle.acquireFence();
        return (T) Objects.requireNonNull(objects[id]);
    }
}
