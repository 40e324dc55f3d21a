package dev.switchback.router.internal.live;

import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.store.TableStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The folder that holds one router's live state and the durable record of its configuration. Any thread of any process
 * may read it; one router at a time writes it.
 */
public record StateFolder(Path path) {
    private static final long SILENCE_MS = 2000;

    /** The folder for a router of this name, in shared memory where the system has that, and private to this user. */
    public static StateFolder named(String name) {
        return new StateFolder(home().resolve(FileNames.safe(name)));
    }

    /** The routers that have been started under a name, running or not. */
    public static List<StateFolder> all() {
        try (Stream<Path> folders = Files.list(home())) {
            return folders.sorted()
                    .map(StateFolder::new)
                    .filter(StateFolder::exists)
                    .toList();
        } catch (IOException e) {
            throw TextFiles.unreadable(home(), e);
        }
    }

    /** Whether a router has run here. */
    public boolean exists() {
        return Files.isRegularFile(stateFile());
    }

    /** The router's latest state, which is at most a quarter of a second old while it runs. */
    public RouterReport report() {
        if (!exists()) {
            throw new InputException(
                    path, 0, "is not a router's state folder", "Give what 'router' printed when it started");
        }
        try {
            RouterReport last = StateFile.read(stateFile());
            boolean running = last.running() && System.currentTimeMillis() - last.publishedMs() < SILENCE_MS;
            return new RouterReport(
                    last.pid(),
                    running,
                    last.publishedMs(),
                    last.reloads(),
                    last.refusal(),
                    last.state(),
                    last.lastChanges(),
                    last.warning(),
                    last.frr());
        } catch (IOException e) {
            throw TextFiles.unreadable(stateFile(), e);
        }
    }

    /** The last complete tables that the router took, if any. */
    public Optional<RouterTables> tables() {
        return Files.exists(storeFile()) ? TableStore.read(storeFile()) : Optional.empty();
    }

    Path stateFile() {
        return path.resolve("state");
    }

    Path storeFile() {
        return path.resolve("tables");
    }

    /** Makes a folder that only this user can enter, unless it exists. */
    static Path makePrivate(Path folder) throws IOException {
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? Files.createDirectories(
                        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")))
                : Files.createDirectories(folder);
    }

    private static Path home() {
        Path shared = Path.of("/dev/shm");
        String user = System.getProperty("user.name");
        Path home = (Files.isWritable(shared) ? shared : Path.of(System.getProperty("java.io.tmpdir")))
                .resolve("switchback-" + FileNames.safe(user));
        try {
            // Anybody can make a folder of this name first, and would then choose the router's tables.
            Path mine = Files.createTempFile(makePrivate(home), null, null);
            boolean own = Files.getOwner(home, LinkOption.NOFOLLOW_LINKS).equals(Files.getOwner(mine));
            Files.delete(mine);
            if (!own) {
                throw new InputException(home, 0, "belongs to another user", "Give a folder of your own with --state");
            }
            return home;
        } catch (IOException e) {
            throw TextFiles.unreadable(home, e);
        }
    }
}
