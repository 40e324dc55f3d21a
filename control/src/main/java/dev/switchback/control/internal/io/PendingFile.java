package dev.switchback.control.internal.io;

import dev.switchback.control.plan.InputException;
import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A file that is written over time and appears whole or not at all, for callers that fill several at once. Closing it
 * without {@link #commit} leaves what was there. For one thread.
 */
public final class PendingFile implements AutoCloseable {
    private static final Set<Path> UNFINISHED = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final Path target;
    private final Path partial;
    private final FileChannel channel;
    private OutputStream out;

    /** Starts a file, making its folder if need be. */
    public PendingFile(Path file) {
        this.file = file;
        AtomicFiles.checkReplaceable(file);
        try {
            target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
            Path folder = Files.createDirectories(Objects.requireNonNull(target.getParent()));
            partial = folder.resolve(".switchback-" + java.util.UUID.randomUUID() + ".partial");
            channel = FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException e) {
            throw unwritable(e);
        }
        UNFINISHED.add(partial);
        out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
    }

    public void write(byte[] bytes, int offset, int length) {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** The file as a stream, whose closing commits nothing. */
    OutputStream stream() {
        return new FilterOutputStream(out) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public void close() {}
        };
    }

    /** Writes text in UTF-8. */
    public void write(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        write(bytes, 0, bytes.length);
    }

    /** Ends the writing, with every byte on the disk. Files that belong together all do this before any is committed. */
    public void finish() {
        try {
            if (channel.isOpen()) {
                out.flush();
                channel.force(true);
                channel.close(); // A router may have thousands of ports, so the buffer goes now.
                out = Channels.newOutputStream(channel);
            }
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Ends the writing, and returns where what was written can be read until {@link #commit} or {@link #close}. */
    public Path draft() {
        finish();
        return partial;
    }

    /** Puts the file in its place. */
    public void commit() {
        finish();
        try {
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    @Override
    public void close() {
        UNFINISHED.remove(partial);
        try {
            channel.close();
            Files.deleteIfExists(partial);
        } catch (IOException e) {
            throw unwritable(e);
        }
    }

    /** Deletes what has not been committed, for a program that is told to stop. Safe for any thread. */
    public static void abandonAll() {
        UNFINISHED.forEach(partial -> partial.toFile().delete());
    }

    private InputException unwritable(IOException e) {
        return new InputException(
                file, 0, "cannot be written: " + TextFiles.reason(e), "Check the folder and its free space");
    }
}
