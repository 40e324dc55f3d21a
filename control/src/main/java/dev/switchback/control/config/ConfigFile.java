package dev.switchback.control.config;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** Reads a file of iproute2 commands and listings. Safe for any thread. */
public final class ConfigFile {
    /** The most labels that a route may push unless another limit is given. */
    public static final int DEFAULT_MAX_PUSH = 16;

    static final int LIMIT_MIB = 512;

    private ConfigFile() {}

    /**
     * Reads a configuration for a router that pushes at most {@value #DEFAULT_MAX_PUSH} labels.
     *
     * @param file up to 512 MiB, plain or gzipped
     * @throws InputException with the line of the first fault
     */
    public static Configuration read(Path file) {
        return read(file, DEFAULT_MAX_PUSH, List.of());
    }

    /**
     * Reads a configuration.
     *
     * @param file up to 512 MiB, plain or gzipped
     * @param maxPush the most labels that a route may push
     * @param otherPorts further ports of the router, which are added only if the file has no {@code ip link} line to
     *     list its ports
     * @throws InputException with the line of the first fault, or if the result does not fit in the heap
     */
    public static Configuration read(Path file, int maxPush, Collection<String> otherPorts) {
        try (InputStream in = TextFiles.open(file, LIMIT_MIB)) {
            return parse(file, in, maxPush, otherPorts);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        } catch (OutOfMemoryError e) {
            throw TextFiles.beyondHeap(file);
        }
    }

    static Configuration parse(Path file, InputStream in, int maxPush, Collection<String> otherPorts)
            throws IOException {
        StatementDispatcher script = new StatementDispatcher(file, maxPush);
        load(file, in, script, otherPorts);
        return build(file, script);
    }

    static void load(Path file, InputStream in, StatementDispatcher script, Collection<String> otherPorts)
            throws IOException {
        StatementSplitter.forEach(file, in, words -> atLine(file, words.line(), () -> script.read(words)));
        LinuxDevices links = script.kernel.links;
        if (links.all().isEmpty() && script.kernel.routes.all().isEmpty()) {
            throw new InputException(file, 0, "describes no port and no route", "Give a router's ip commands");
        }
        if (!links.declared()) {
            otherPorts.forEach(name -> links.known(name, 0));
        }
    }

    static Configuration build(Path file, StatementDispatcher script) {
        atLine(file, 0, script.kernel.links::inferVlans);
        return new TablesBuilder(file, script).build();
    }

    static void atLine(Path file, int line, Runnable work) {
        try {
            work.run();
        } catch (InputException e) {
            throw e.at(file, line);
        }
    }
}
