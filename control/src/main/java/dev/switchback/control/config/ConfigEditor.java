package dev.switchback.control.config;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A configuration to which more lines can be added, as if they stood at the end of its file. The file is read once and
 * never written. It is mutable and not thread-safe.
 */
public final class ConfigEditor {
    private final Path file;
    private final int maxPush;
    private final byte[] original;
    private final List<String> accepted = new ArrayList<>();
    private StatementDispatcher script;
    private Configuration configuration;

    private ConfigEditor(Path file, int maxPush, byte[] original) throws IOException {
        this.file = file;
        this.maxPush = maxPush;
        this.original = original;
        script = load(file, maxPush, original);
        configuration = ConfigFile.build(file, script);
    }

    /**
     * Reads a configuration as {@link ConfigFile} does.
     *
     * @param file up to 512 MiB, plain or gzipped
     * @param maxPush the most labels that a route may push
     * @throws InputException with the line of the first fault
     */
    public static ConfigEditor read(Path file, int maxPush) {
        try (InputStream in = TextFiles.open(file, ConfigFile.LIMIT_MIB)) {
            return new ConfigEditor(file, maxPush, in.readAllBytes());
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    /** The same for the text of a file. Errors name that file, and a {@code key-file} is looked for beside it. */
    public static ConfigEditor ofText(Path file, String text, int maxPush) {
        try {
            return new ConfigEditor(file, maxPush, text.getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    /** Returns the router as the file and the accepted lines describe it. */
    public Configuration configuration() {
        return configuration;
    }

    /**
     * Applies a line, whole or not at all. The tables are built anew, so the cost follows their size.
     *
     * @param line one or more commands
     * @param install is given the result, and refuses it by throwing
     * @return the warnings that the line has added
     * @throws InputException if the line is refused
     */
    public List<String> apply(String line, Consumer<Configuration> install) {
        try {
            run(line);
            Configuration next = ConfigFile.build(file, script);
            install.accept(next);
            List<String> added = new ArrayList<>(next.warnings());
            added.removeAll(configuration.warnings());
            configuration = next;
            accepted.add(line);
            return added;
        } catch (RuntimeException e) {
            undo();
            throw e;
        }
    }

    /** A line may have been half applied, so everything before it is read again. */
    private void undo() {
        try {
            script = load(file, maxPush, original);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
        accepted.forEach(this::run);
    }

    private void run(String line) {
        script.kernel.links.inferVlans();
        try {
            StatementSplitter.forEach(
                    file,
                    new ByteArrayInputStream(line.getBytes(StandardCharsets.UTF_8)),
                    words -> script.read(new StatementWords(new ArrayList<>(words.rest()), 0)));
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    private static StatementDispatcher load(Path file, int maxPush, byte[] text) throws IOException {
        StatementDispatcher script = new StatementDispatcher(file, maxPush);
        ConfigFile.load(file, new ByteArrayInputStream(text), script, List.of());
        return script;
    }
}
