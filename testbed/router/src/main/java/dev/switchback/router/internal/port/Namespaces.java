package dev.switchback.router.internal.port;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Network namespaces that exist for one experiment, with the processes started in them. All go at {@link #close}, or
 * when the JVM is told to stop. Safe for any thread.
 */
public final class Namespaces implements AutoCloseable {
    private static final AtomicInteger EXPERIMENTS = new AtomicInteger();
    private static final Path FOLDER = Path.of("/var/run/netns");
    private static final int CLONE_NEWNET = 0x4000_0000;
    private static final int READ_CLOEXEC = 0x80000;

    private final String prefix =
            "switchback-" + ProcessHandle.current().pid() + "-" + EXPERIMENTS.incrementAndGet() + "-";
    private final List<String> made = new ArrayList<>();
    private final List<Process> started = new ArrayList<>();
    private final Thread hook = new Thread(this::remove, "remove-namespaces");
    private boolean closed;

    public Namespaces() {
        Interface.requireLinux();
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /** Makes a namespace and returns its full name. Throws {@link InputException} without the right to. */
    public synchronized String add(String shortName) {
        requireOpen();
        String name = prefix + shortName;
        made.add(name);
        try {
            run("", "ip", "netns", "add", name);
        } catch (UncheckedIOException e) {
            throw new InputException(
                    "cannot make a network namespace (" + e.getMessage() + ")",
                    "Run as root with iproute2 installed, or use emulate, which needs neither");
        }
        return name;
    }

    /** Keeps the kernel of a namespace from sending IPv6 on the interfaces that come later. */
    public void silence(String namespace) {
        inside(namespace, () -> {
            Path setting = Path.of("/proc/sys/net/ipv6/conf/default/disable_ipv6");
            return Files.isWritable(setting) ? Files.writeString(setting, "1") : setting;
        });
    }

    /** Joins two namespaces by a veth pair, both ends up. */
    public void veth(String one, String oneName, String other, String otherName, int mtu) {
        ip(
                one,
                "link add name " + oneName + " mtu " + mtu + " type veth peer name " + otherName + " mtu " + mtu
                        + " netns " + other,
                "link set dev " + oneName + " up");
        ip(other, "link set dev " + otherName + " up");
    }

    /**
     * Joins two namespaces through a bridge in a third, and returns that one's name. Setting its {@code br0} down is a
     * silent cut: both ends keep their carrier.
     */
    public String cable(String shortName, String one, String oneName, String other, String otherName, int mtu) {
        String middle = add(shortName);
        silence(middle);
        veth(one, oneName, middle, "left", mtu);
        veth(other, otherName, middle, "right", mtu);
        ip(
                middle,
                "link add br0 type bridge mcast_snooping 0",
                "link set left master br0",
                "link set right master br0",
                "link set br0 up");
        return middle;
    }

    /** Runs commands of {@code ip}, each without that word. */
    public void ip(String namespace, String... commands) {
        run(String.join("\n", commands) + "\n", "ip", "-n", namespace, "-batch", "-");
    }

    /** Runs a program in a namespace to its end, and returns what it printed. Throws if it fails. */
    public String exec(String namespace, String... command) {
        return run("", within(namespace, command));
    }

    /** Starts a program in a namespace, adding what it prints to a file. */
    public synchronized Process start(String namespace, Path log, String... command) {
        requireOpen();
        try {
            Process process = new ProcessBuilder(within(namespace, command))
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                    .start();
            started.add(process);
            return process;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Does some work on a new thread in a namespace. The sockets and threads that it makes stay there. */
    public <T> T inside(String namespace, Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(() -> {
            int fd = Libc.check(Libc.open(FOLDER.resolve(namespace).toString(), READ_CLOEXEC), "open " + namespace);
            try {
                Libc.check(Libc.setns(fd, CLONE_NEWNET), "enter " + namespace);
            } finally {
                Libc.close(fd);
            }
            return work.call();
        });
        new Thread(task, namespace).start();
        try {
            return task.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        remove();
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException stopping) {
            // The hook has run, or will find nothing left.
        }
    }

    private synchronized void remove() {
        closed = true;
        started.forEach(Process::destroy);
        for (Process process : started) {
            process.onExit().completeOnTimeout(process, 3, TimeUnit.SECONDS).join();
            process.destroyForcibly();
        }
        started.clear();
        String commands = made.stream()
                .filter(name -> Files.exists(FOLDER.resolve(name)))
                .map(name -> "netns delete " + name + "\n")
                .collect(Collectors.joining());
        made.clear();
        if (!commands.isEmpty()) {
            // In a session of its own, so that a second Ctrl-C does not stop it halfway.
            run(commands, "setsid", "-w", "ip", "-force", "-batch", "-");
        }
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the namespaces have been removed");
        }
    }

    private static String[] within(String namespace, String... command) {
        return Stream.concat(Stream.of("ip", "netns", "exec", namespace), Arrays.stream(command))
                .toArray(String[]::new);
    }

    private static String run(String input, String... command) {
        try {
            Process process =
                    new ProcessBuilder(command).redirectErrorStream(true).start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(StandardCharsets.UTF_8));
            }
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(
                        String.join(" ", command) + ": " + output.strip().replace('\n', ' '));
            }
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }
}
