package dev.switchback.bench.peers;

import dev.switchback.control.internal.io.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A temporary folder and the programs started in it. Closing it, or ending the JVM, ends them and removes it. */
final class ScratchFolder implements AutoCloseable {
    private static final int TIMEOUT_SECONDS = 180;

    private final Path folder;
    private final Map<String, String> environment = new HashMap<>(Map.of("LC_ALL", "C"));
    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final Thread hook = new Thread(this::clean);

    ScratchFolder() throws IOException {
        folder = Files.createTempDirectory("switchback-");
        Runtime.getRuntime().addShutdownHook(hook);
    }

    Path file(String name) {
        return folder.resolve(name);
    }

    /** Points environment variables at this folder. */
    void export(String... variables) {
        Arrays.stream(variables).forEach(variable -> environment.put(variable, folder.toString()));
    }

    /** Starts a program whose standard error goes to the named log. */
    Process start(String log, List<String> command) {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().putAll(environment);
        try {
            Process process = builder.redirectError(file(log).toFile()).start();
            processes.add(process);
            return process;
        } catch (IOException e) {
            throw new MissingPeer(command.get(0) + " is not installed");
        }
    }

    /** Runs a program to its end, and returns what it printed. */
    String run(String... command) {
        Process process = start("command.log", List.of(command));
        try {
            String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (exitStatus(process) != 0) {
                throw new MissingPeer(command[0] + " failed: " + errorLine("command.log"));
            }
            processes.remove(process);
            return printed;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The line of a log that best says what went wrong. */
    String errorLine(String log) {
        List<String> lines = TextFiles.read(file(log), 64).lines().toList();
        return lines.stream()
                .filter(line -> line.contains("error"))
                .findFirst()
                .orElse(lines.isEmpty() ? "it gave no reason" : lines.get(lines.size() - 1));
    }

    /** Waits for a program to end. */
    static int exitStatus(Process process) {
        return process.onExit()
                .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .join()
                .exitValue();
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(hook);
        clean();
    }

    private void clean() {
        processes.forEach(process -> exitStatus(process.destroyForcibly()));
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
