package dev.switchback.router.internal.live;

import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.control.store.TableStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The tables and the ports in a state folder, which change together: wherever the writer is stopped, the folder gives the old
 * configuration or the new one, whole. For one thread at a time. Every fault is an {@link InputException}.
 */
final class SavedConfiguration implements AutoCloseable {
    private final StateFolder folder;
    private final TableStore store;

    /** What the store holds, apart from the order of the entries; null if that is nothing or is not known. */
    private @Nullable RouterTables tables;

    private SavedConfiguration(StateFolder folder) {
        this.folder = folder;
        store = TableStore.open(folder.storeFile());
        try {
            tables = store.load().orElse(null);
        } catch (InputException e) {
            store.close();
            throw e;
        }
    }

    /** With {@code replaceable}, a damaged store is moved aside, and {@code warnings} is told. */
    static SavedConfiguration open(StateFolder folder, boolean replaceable, Consumer<String> warnings)
            throws IOException {
        try {
            return new SavedConfiguration(folder);
        } catch (InputException e) {
            if (!replaceable || !TableStore.isDamaged(folder.storeFile())) {
                throw e;
            }
            Path aside = Files.move(
                    folder.storeFile(), folder.path().resolve("tables.damaged-" + System.currentTimeMillis()));
            warnings.accept("the saved tables are damaged, and were moved to " + aside + ".");
            return new SavedConfiguration(folder);
        }
    }

    Optional<RouterTables> tables() {
        return Optional.ofNullable(tables);
    }

    SavedPorts ports() {
        return SavedPorts.read(folder.path(), store.revision());
    }

    boolean holds(RouterTables others) {
        return difference(others).filter(edit -> edit.size() == 0).isPresent();
    }

    /** Writes only the difference of the tables, unless that is a large part of them. */
    void record(Configuration router, Deployment deployment) {
        SavedPorts ports = SavedPorts.of(router, deployment);
        RouterTables next = router.tables();
        Optional<TableEdit> difference = difference(next);
        try {
            if (difference.isEmpty() || difference.get().size() > 0) {
                ports.write(folder.path(), earlier());
                tables = null;
                difference
                        .filter(edit ->
                                edit.size() <= (next.ilm().size() + next.fec().size()) / 2)
                        .ifPresentOrElse(store::apply, () -> store.save(next));
                tables = next;
            }
            ports.write(folder.path(), null);
        } catch (IOException e) {
            throw TextFiles.unwritable(folder.path(), e);
        }
    }

    private Optional<TableEdit> difference(RouterTables next) {
        return tables().flatMap(saved -> TableEdit.between(saved, next));
    }

    /** If the old ports cannot be read, the store is left with none, and a restart from it is refused. */
    private SavedPorts.Earlier earlier() {
        try {
            return new SavedPorts.Earlier(store.revision(), ports().alone());
        } catch (InputException none) {
            return new SavedPorts.Earlier(store.revision(), null);
        }
    }

    @Override
    public void close() {
        store.close();
    }
}
