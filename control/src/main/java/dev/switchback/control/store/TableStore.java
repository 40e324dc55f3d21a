package dev.switchback.control.store;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A folder that holds one router's last complete tables, whenever its writer was killed.
 *
 * <p>Each save fills a new Chronicle Map, forces it to the disk, and then names it in a manifest that is replaced by atomic
 * rename. A map is never changed after that, so no reader meets half an entry or a dead writer's lock. One thread of one
 * process writes; any number may {@link #read}. Saving and loading take time, so keep them off the control loop's thread.
 * Every fault is an {@link InputException}, a missing library or JVM flag included.
 */
public final class TableStore implements AutoCloseable {
    private static final String LOCK = "lock";

    private final Path folder;
    private final FileChannel lock;

    private TableStore(Path folder, FileChannel lock) {
        this.folder = folder;
        this.lock = lock;
    }

    /** Opens a store to write, making its folder if need be. It is refused if another writer has it, or it is newer. */
    public static TableStore open(Path folder) {
        Requirements.check();
        Manifest.read(folder);
        try {
            FileChannel channel = FileChannel.open(
                    Files.createDirectories(folder).resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (tryLock(channel) == null) {
                channel.close();
                throw new InputException(
                        folder, 0, "is the store of a router that is running", "Give each router its own");
            }
            return new TableStore(folder, channel);
        } catch (IOException e) {
            throw TextFiles.unwritable(folder, e);
        }
    }

    /** The last tables saved in a folder, if any. It writes nothing there and does not hold up the writer. */
    public static Optional<RouterTables> read(Path folder) {
        Requirements.check();
        Optional<Manifest> manifest = Manifest.read(folder);
        while (manifest.isPresent()) {
            try {
                return Optional.of(load(folder, manifest.get()));
            } catch (IOException e) {
                Optional<Manifest> newer = Manifest.read(folder);
                if (newer.equals(manifest)) {
                    throw TextFiles.unreadable(manifest.get().map(folder), e);
                }
                manifest = newer;
            }
        }
        return Optional.empty();
    }

    /** The last tables saved, if any. */
    public Optional<RouterTables> load() {
        return read(folder);
    }

    /** Checks the tables and records them. Until it returns, the store holds either these or the ones before. */
    public void save(RouterTables tables) {
        if (!lock.isOpen()) {
            throw new IllegalStateException("the store " + folder + " is closed");
        }
        tables.validate();
        Optional<Manifest> last = Manifest.read(folder);
        long generation = last.map(Manifest::generation).orElse(0L) + 1;
        Path map = Manifest.map(folder, generation);
        try {
            removeAllBut(last.map(manifest -> manifest.map(folder)).orElse(folder));
            TableMap.write(tables, map);
            force(map);
            new Manifest(generation, Manifest.checksum(map)).write(folder);
            forceFolder();
            removeAllBut(map);
        } catch (IOException e) {
            throw TextFiles.unwritable(map, e);
        }
    }

    /** Lets another writer in. */
    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Chronicle Map writes locks into a file that it reads, and trusts what it maps, so it gets a checked copy. */
    private static RouterTables load(Path folder, Manifest manifest) throws IOException {
        Path copy = Files.createTempFile("switchback-", ".map");
        try {
            try (OutputStream out = Files.newOutputStream(copy)) {
                Files.copy(manifest.map(folder), out);
            }
            if (Manifest.checksum(copy) != manifest.checksum()) {
                throw new InputException(
                        manifest.map(folder), 0, "is damaged", "Remove the store, and start from a plan");
            }
            return TableMap.read(copy, manifest.map(folder));
        } finally {
            Files.deleteIfExists(copy);
        }
    }

    private void removeAllBut(Path kept) throws IOException {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(folder, "{tables-[0-9]*.map,.switchback-*.partial}")) {
            for (Path file : files) {
                if (!file.equals(kept)) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    /** The rename must reach the disk before the removal of the map that the old manifest names. */
    private void forceFolder() throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel entries = FileChannel.open(folder, StandardOpenOption.READ)) {
                entries.force(true);
            }
        }
    }

    private static void force(Path file) throws IOException {
        try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
            written.force(true);
        }
    }

    private static @Nullable FileLock tryLock(FileChannel channel) throws IOException {
        try {
            return channel.tryLock();
        } catch (OverlappingFileLockException heldInThisProcess) {
            return null;
        }
    }
}
