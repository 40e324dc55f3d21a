package dev.switchback.router.internal.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reloads a router when asked to, or when a watched file has changed and come to rest. */
public final class ReloadLoop implements Runnable {
    private static final long LOOK_MS = 250;

    private final Supplier<Optional<String>> reload;
    private final @Nullable Path watched;
    private final Consumer<Optional<String>> outcomes;
    private final Semaphore requests = new Semaphore(0);
    private String loaded;

    /** {@code outcomes} hears the result of each {@link RouterService#reload}, on the thread that runs this. */
    public ReloadLoop(Supplier<Optional<String>> reload, @Nullable Path watched, Consumer<Optional<String>> outcomes) {
        this.reload = reload;
        this.watched = watched;
        this.outcomes = outcomes;
        loaded = stamp();
    }

    /** For any thread. */
    public void request() {
        requests.release();
    }

    /** Runs until its thread is interrupted. */
    @Override
    public void run() {
        String before = loaded;
        try {
            while (true) {
                boolean asked = requests.tryAcquire(LOOK_MS, TimeUnit.MILLISECONDS);
                String now = stamp();
                if (asked || (now.equals(before) && !now.equals(loaded))) {
                    requests.drainPermits();
                    loaded = now;
                    outcomes.accept(reload.get());
                }
                before = now;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private String stamp() {
        if (watched == null) {
            return "";
        }
        try {
            BasicFileAttributes file = Files.readAttributes(watched, BasicFileAttributes.class);
            return file.fileKey() + " " + file.size() + " " + file.lastModifiedTime();
        } catch (IOException e) {
            return "unreadable";
        }
    }
}
