package dev.switchback.router.internal.live;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A memory-mapped file through which one process shows its latest state to others, none of which can hold it up. The
 * sequence number is odd while the writer is at work, and a reader that sees it change reads again.
 *
 * <pre>
 *   0 magic   4 version   8 sequence number   16 length   20 JSON
 * </pre>
 */
final class StateFile implements AutoCloseable {
    private static final int MAGIC = 0x5342_5354;
    private static final int VERSION = 1;
    private static final int SEQUENCE = 8;
    private static final int LENGTH = 16;
    private static final int TEXT = 20;
    private static final int READ_TRIES = 200;
    private static final ObjectMapper JSON = JsonMappers.CAMEL_CASE;

    private final FileChannel channel;
    private MappedByteBuffer mapped;

    StateFile(Path file) throws IOException {
        channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        mapped = map(1 << 16);
    }

    /** Writes every page first. A full disk then throws here, where a store to a mapped page would end the process. */
    private MappedByteBuffer map(int bytes) throws IOException {
        ByteBuffer contents = ByteBuffer.allocate(bytes);
        channel.read(contents, 0);
        for (contents.clear(); contents.hasRemaining(); ) {
            channel.write(contents, contents.position());
        }
        return channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
    }

    void write(RouterReport report) throws IOException {
        byte[] text = JSON.writeValueAsBytes(report);
        if (TEXT + text.length > mapped.capacity()) {
            mapped = map(2 * (TEXT + text.length));
        }
        UnsafeBuffer memory = new UnsafeBuffer(mapped);
        long writing = memory.getLong(SEQUENCE) | 1;
        memory.putLongVolatile(SEQUENCE, writing);
        VarHandle.storeStoreFence();
        memory.putInt(0, MAGIC);
        memory.putInt(4, VERSION);
        memory.putInt(LENGTH, text.length);
        memory.putBytes(TEXT, text);
        memory.putLongRelease(SEQUENCE, writing + 1);
    }

    static RouterReport read(Path file) throws IOException {
        for (int tries = 0; tries < READ_TRIES; tries++) {
            byte[] text;
            try (FileChannel channel = FileChannel.open(file)) {
                MappedByteBuffer mapped =
                        channel.map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE));
                text = steadyText(file, new UnsafeBuffer(mapped));
                IoUtil.unmap(mapped);
            }
            if (text.length > 0) {
                return JSON.readValue(text, RouterReport.class);
            }
            java.util.concurrent.locks.LockSupport.parkNanos(5_000_000);
        }
        throw new InputException(file, 0, "holds no router's state", "Wait for the router to start, or restart it");
    }

    /** Empty if the writer was at work. */
    private static byte[] steadyText(Path file, UnsafeBuffer memory) {
        if (memory.capacity() < TEXT || memory.getIntVolatile(0) != MAGIC) {
            return new byte[0];
        }
        if (memory.getInt(4) > VERSION) {
            throw new InputException(
                    file,
                    0,
                    "has version " + memory.getInt(4) + ", and this reads up to " + VERSION,
                    "Use the router's own Switchback");
        }
        long before = memory.getLongVolatile(SEQUENCE);
        int length = memory.getInt(LENGTH);
        byte[] text = new byte[length < 0 || length > memory.capacity() - TEXT ? 0 : length];
        memory.getBytes(TEXT, text);
        VarHandle.loadLoadFence();
        return before % 2 == 0 && before == memory.getLongVolatile(SEQUENCE) ? text : new byte[0];
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
