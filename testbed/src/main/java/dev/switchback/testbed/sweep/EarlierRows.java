package dev.switchback.testbed.sweep;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.testbed.internal.meter.ResultCsv;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Moves what an earlier version left in a sweep's folder into a folder of its own, which still opens as a sweep. */
final class EarlierRows {
    private EarlierRows() {}

    /**
     * The manifest is copied first and replaced last, so the next run finishes a move that was killed. Shards that start
     * together take turns.
     *
     * @param isDone whether the folder has its new manifest
     * @param restart writes that manifest
     */
    static synchronized void setAside(
            Path folder, Path kept, List<String> names, BooleanSupplier isDone, Runnable restart) {
        try {
            Files.createDirectories(kept);
            try (FileChannel turn =
                    FileChannel.open(kept.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                turn.lock();
                if (isDone.getAsBoolean()) {
                    return;
                }
                AtomicFiles.write(
                        kept.resolve(ResultCsv.MANIFEST), out -> Files.copy(folder.resolve(ResultCsv.MANIFEST), out));
                for (String name : names) {
                    if (Files.exists(folder.resolve(name))) {
                        Files.move(folder.resolve(name), kept.resolve(name));
                    }
                }
                restart.run();
            }
        } catch (IOException e) {
            throw TextFiles.unwritable(kept, e);
        }
    }
}
