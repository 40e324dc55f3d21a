package dev.switchback.control.store;

import dev.switchback.control.internal.io.ProcessLock;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.control.plan.internal.EditedTables;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.control.plan.internal.RouterWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A folder that holds one router's last complete tables, whenever its writer was killed.
 *
 * <p>Each save fills a new Chronicle Map, forces it to the disk, and then names it in a manifest that is replaced by atomic
 * rename. A map is never changed after that, so no reader meets half an entry or a dead writer's lock. An edit is appended
 * to a log beside the map, and counts once the manifest gives the log's new length.
 *
 * <p>One thread of one process writes, and any number may {@link #read}. Every method waits for the disk, so keep them off
 * the control loop's thread. Every fault is an {@link InputException}, a missing library or JVM flag included.
 */
public final class TableStore implements AutoCloseable {
    private static final String LOCK = "lock";

    /** A shorter log is never folded into a new map, however small the map is. */
    private static final long MIN_LOG_BYTES_TO_FOLD = 1 << 20;

    private final Path folder;
    private final ProcessLock lock;

    /** What the folder holds; null until it has been read or written, and after a write that failed. */
    private @Nullable Contents contents;

    private record Contents(Manifest manifest, long mapBytes, IndexedTables tables) {}

    private interface Loader<T> {
        T load(Manifest manifest) throws IOException;
    }

    private TableStore(Path folder, ProcessLock lock) {
        this.folder = folder;
        this.lock = lock;
    }

    /** Opens a store to write, making its folder if need be. It is refused if another writer has it, or it is newer. */
    public static TableStore open(Path folder) {
        ChronicleRequirements.check();
        Manifest.read(folder);
        try {
            return new TableStore(
                    folder,
                    ProcessLock.take(Files.createDirectories(folder).resolve(LOCK))
                            .orElseThrow(() -> new InputException(
                                    folder,
                                    0,
                                    "is the store of a router that is running",
                                    "Give each router its own")));
        } catch (IOException e) {
            throw TextFiles.unwritable(folder, e);
        }
    }

    /** The last tables saved in a folder, if any. It writes nothing there and does not hold up the writer. */
    public static Optional<RouterTables> read(Path folder) {
        ChronicleRequirements.check();
        return read(
                folder,
                manifest -> manifest.logBytes() == 0
                        ? readMap(folder, manifest)
                        : load(folder, manifest).tables().tables());
    }

    /** Whether a folder holds a store of a version that this build reads, and cannot be read all the same. */
    public static boolean isDamaged(Path folder) {
        ChronicleRequirements.check();
        if (!Files.isDirectory(folder) || Manifest.isNewer(folder)) {
            return false;
        }
        try {
            read(folder);
            return false;
        } catch (InputException unreadable) {
            return true;
        }
    }

    /** A text that changes with each save or edit that has reached the disk. */
    public String revision() {
        return Manifest.read(folder)
                .map(last -> last.generation() + "+" + last.logBytes())
                .orElse("");
    }

    private static Optional<Contents> readContents(Path folder) {
        return read(folder, manifest -> load(folder, manifest));
    }

    /** Tries again if a writer has replaced the files meanwhile. */
    private static <T> Optional<T> read(Path folder, Loader<T> loader) {
        Optional<Manifest> manifest = Manifest.read(folder);
        while (manifest.isPresent()) {
            try {
                return Optional.of(loader.load(manifest.get()));
            } catch (IOException e) {
                Optional<Manifest> newer = Manifest.read(folder);
                if (newer.equals(manifest)) {
                    boolean inLog = e instanceof FileSystemException fault
                            && manifest.get().log(folder).toString().equals(fault.getFile());
                    throw TextFiles.unreadable(
                            inLog ? manifest.get().log(folder) : manifest.get().map(folder), e);
                }
                manifest = newer;
            }
        }
        return Optional.empty();
    }

    /** The tables as they were last saved and edited, if any. */
    public Optional<RouterTables> load() {
        contents = readContents(folder).orElse(null);
        return Optional.ofNullable(contents).map(found -> found.tables().tables());
    }

    /**
     * Checks the tables and records them whole. Until it returns, the store holds either these or the ones before.
     *
     * @throws IllegalStateException if the store is closed
     */
    public void save(RouterTables tables) {
        checkOpen();
        tables.validate();
        contents = null;
        Optional<Manifest> last = Manifest.read(folder);
        long generation = last.map(Manifest::generation).orElse(0L) + 1;
        Path map = Manifest.map(folder, generation);
        try {
            removeAllBut(last.map(this::filesOf).orElse(List.of()));
            writeMap(tables, map);
            force(map);
            Manifest manifest = new Manifest(RouterWriter.versionFor(tables), generation, Manifest.checksum(map), 0, 0);
            manifest.write(folder);
            forceFolder();
            removeAllBut(List.of(map));
            contents = new Contents(manifest, Files.size(map), new IndexedTables(tables));
        } catch (IOException e) {
            throw TextFiles.unwritable(map, e);
        }
    }

    /**
     * Checks an edit and records it. Until it returns, the store holds the tables either with all of it or with none.
     *
     * <p>The cost follows the edit and not the tables, with two exceptions. The first edit reads the store unless
     * {@link #load} or {@link #save} came before. And when the log has outgrown the map, the tables are saved whole.
     *
     * @throws InputException if nothing has been saved, the edit does not fit the tables, or it cannot be written
     * @throws IllegalStateException if the store is closed
     */
    public void apply(TableEdit edit) {
        checkOpen();
        Contents before = contents != null
                ? contents
                : readContents(folder)
                        .orElseThrow(() -> new InputException(folder, 0, "holds no tables to edit", "Save some first"));
        contents = before;
        EditedTables edited = before.tables().preview(edit);
        if (before.manifest().logBytes() > Math.max(before.mapBytes(), MIN_LOG_BYTES_TO_FOLD)) {
            save(edited.tables());
        } else if (edit.size() > 0) {
            append(before, edit, edited);
        }
    }

    private void append(Contents before, TableEdit edit, EditedTables edited) {
        contents = null;
        try {
            Manifest manifest = EditLog.append(folder, before.manifest(), edit);
            if (before.manifest().logBytes() == 0) {
                forceFolder();
            }
            manifest.write(folder);
            forceFolder();
            before.tables().commit(edited);
            contents = new Contents(manifest, before.mapBytes(), before.tables());
        } catch (IOException e) {
            throw TextFiles.unwritable(before.manifest().log(folder), e);
        }
    }

    private void checkOpen() {
        if (!lock.isHeld()) {
            throw new IllegalStateException("the store " + folder + " is closed");
        }
    }

    private List<Path> filesOf(Manifest manifest) {
        return List.of(manifest.map(folder), manifest.log(folder));
    }

    /** Lets another writer in. */
    @Override
    public void close() {
        lock.close();
    }

    private static Contents load(Path folder, Manifest manifest) throws IOException {
        long mapBytes = Files.size(manifest.map(folder));
        List<TableEdit> edits = EditLog.read(folder, manifest);
        IndexedTables tables = new IndexedTables(readMap(folder, manifest));
        edits.forEach(edit -> tables.commit(tables.preview(edit)));
        return new Contents(manifest, mapBytes, tables);
    }

    /** A mapped page that a full disk cannot hold is a fault of the whole process, so the map is made elsewhere and copied. */
    private static void writeMap(RouterTables tables, Path map) throws IOException {
        Path draft = Files.createTempFile("switchback-", ".map");
        try {
            TableMap.write(tables, draft);
            try (OutputStream out = Files.newOutputStream(map)) {
                Files.copy(draft, out);
            }
        } finally {
            Files.deleteIfExists(draft);
        }
    }

    /** Chronicle Map writes locks into a file that it reads, and trusts what it maps, so it gets a checked copy. */
    private static RouterTables readMap(Path folder, Manifest manifest) throws IOException {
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

    private void removeAllBut(List<Path> kept) throws IOException {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(folder, "{tables-[0-9]*.map,edits-[0-9]*.log,.switchback-*.partial}")) {
            for (Path file : files) {
                if (!kept.contains(file)) {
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
}
