package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.InputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.agrona.BufferUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Off-heap memory for the frames in flight, lent out in chunks. It grows to the most that were ever in flight. */
final class FramePool implements AutoCloseable {
    static final int CHUNK_BYTES = 8192;

    private static final int FIRST_SLAB_CHUNKS = 32;
    private static final int MAX_SLAB_CHUNKS = 4096;

    private final List<ByteBuffer> slabs = new ArrayList<>();
    private @Nullable Chunk free;
    private final List<Chunk> chunks = new ArrayList<>();

    /** A piece of one lane. */
    static final class Chunk {
        final UnsafeBuffer bytes;

        @Nullable
        Chunk next;

        int used;

        Chunk(UnsafeBuffer bytes) {
            this.bytes = bytes;
        }
    }

    Chunk take() {
        if (free == null) {
            grow();
        }
        Chunk chunk = Objects.requireNonNull(free);
        free = chunk.next;
        chunk.next = null;
        chunk.used = 0;
        return chunk;
    }

    void give(Chunk chunk) {
        chunk.next = free;
        free = chunk;
    }

    /** Takes back every chunk that is lent out. */
    void reset() {
        free = null;
        chunks.forEach(this::give);
    }

    long bytes() {
        return (long) chunks.size() * CHUNK_BYTES;
    }

    @Override
    public void close() {
        slabs.forEach(BufferUtil::free);
        slabs.clear();
        chunks.clear();
        free = null;
    }

    private void grow() {
        int count = Math.min(MAX_SLAB_CHUNKS, Math.max(FIRST_SLAB_CHUNKS, chunks.size() / 2));
        ByteBuffer slab;
        try {
            slab = ByteBuffer.allocateDirect(count * CHUNK_BYTES);
        } catch (OutOfMemoryError full) {
            throw new InputException(
                    "the frames in flight need more than the " + (bytes() >> 20) + " MiB that Java allows them",
                    "Send fewer, with --probe-interval, --sample or --traffic, or raise -Xmx in SWITCHBACK_JAVA_OPTS");
        }
        slabs.add(slab);
        for (int i = 0; i < count; i++) {
            Chunk chunk = new Chunk(new UnsafeBuffer(slab, i * CHUNK_BYTES, CHUNK_BYTES));
            chunks.add(chunk);
            give(chunk);
        }
    }
}
