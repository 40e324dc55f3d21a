package dev.switchback.router.internal.frr;

import dev.switchback.control.config.ConfigEditor;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.live.RouterService;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes a router's configuration from its own file and FRR's tables, and keeps the router in step with FRR. Thread-safe. */
public final class FrrFollower {
    private static final long POLL_MS = 250;
    private static final int LIMIT_MIB = 256;

    /** How long the last good tables outlive the restart of an FRR that has learned nothing yet. */
    private static final long RESTART_NS = 120_000_000_000L;

    private final Path folder;
    private final @Nullable Path file;
    private final int maxPush;
    private String ownText;
    private final List<String> devices;
    private List<String> lines = List.of();
    private boolean hadIsisRoute;
    private long lastSilentNs = System.nanoTime() - RESTART_NS;

    /** With no file, the ports are FRR's Ethernet interfaces, and FRR must answer at once. */
    public FrrFollower(Path folder, @Nullable Path file, int maxPush) {
        if (!Files.isDirectory(folder)) {
            throw new InputException(
                    folder, 0, "is not a folder", "Give the one that holds FRR's zebra.vty, such as /run/frr");
        }
        this.folder = folder;
        this.file = file;
        this.maxPush = maxPush;
        ownText = file != null
                ? TextFiles.read(file, LIMIT_MIB)
                : FrrTables.read(folder).ethernets().stream()
                        .map(name -> "ip link set " + name + " up\n")
                        .collect(Collectors.joining());
        devices = editor(ownText).configuration().portNames();
    }

    /** The configuration to start with. If FRR does not answer yet, that is the file's alone. */
    public synchronized Configuration first() {
        try {
            FrrTables tables = FrrTables.read(folder);
            List<String> found = tables.lines(devices);
            Configuration joined = join(ownText, found);
            lines = found;
            hadIsisRoute = tables.hasIsisRoute();
            return joined;
        } catch (InputException toldByTheFirstPoll) {
            return join(ownText, List.of());
        }
    }

    /** Reads the router's own file again, and reloads. Returns why that was refused. */
    public synchronized Optional<String> reread(RouterService service, UnaryOperator<Configuration> finish) {
        String[] text = {ownText};
        Optional<String> refusal = service.reload(() -> {
            text[0] = file == null ? ownText : TextFiles.read(file, LIMIT_MIB);
            return finish.apply(join(text[0], lines));
        });
        ownText = refusal.isEmpty() ? text[0] : ownText;
        return refusal;
    }

    /** Polls until its thread is interrupted. {@code finish} has the last word on each configuration. */
    public void follow(RouterService service, UnaryOperator<Configuration> finish) {
        try {
            while (true) {
                service.frrIs(poll(service, finish)
                        .map(why -> "not followed, and its last good tables stay: " + why)
                        .orElse("followed"));
                Thread.sleep(POLL_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized Optional<String> poll(RouterService service, UnaryOperator<Configuration> finish) {
        FrrTables tables;
        List<String> found;
        try {
            tables = FrrTables.read(folder);
            found = tables.lines(devices);
        } catch (InputException e) {
            lastSilentNs = System.nanoTime();
            return Optional.of(String.valueOf(e.getMessage()));
        }
        if (hadIsisRoute && !tables.hasIsisRoute() && System.nanoTime() - lastSilentNs < RESTART_NS) {
            return Optional.of("it has started again, and has no IS-IS route yet");
        }
        if (found.equals(lines)) {
            return Optional.empty();
        }
        Optional<String> refusal = service.reload(() -> finish.apply(join(ownText, found)));
        if (refusal.isEmpty()) {
            lines = found;
            hadIsisRoute = tables.hasIsisRoute();
            service.log().note("Took new tables from FRR.");
        }
        return refusal;
    }

    private Configuration join(String text, List<String> more) {
        ConfigEditor editor = editor(text);
        editor.apply(String.join("\n", more), configuration -> {});
        return editor.configuration();
    }

    private ConfigEditor editor(String text) {
        return ConfigEditor.ofText(file == null ? folder : file, text, maxPush);
    }
}
