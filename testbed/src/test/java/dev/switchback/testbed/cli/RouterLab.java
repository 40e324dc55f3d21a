package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.testing.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Namespaces in which commands run, the router's among them, each on a thread of this JVM. */
final class RouterLab implements AutoCloseable {
    final Namespaces net;

    private final Path folder;
    private final List<Thread> routers = new ArrayList<>();

    RouterLab(Path folder) {
        Needs.root();
        Needs.program("ip");
        this.folder = folder;
        net = new Namespaces();
    }

    /** A namespace whose kernel sends no IPv6. */
    String add(String name) {
        String namespace = net.add(name);
        net.silence(namespace);
        return namespace;
    }

    Cli run(String namespace, Object... words) {
        return net.inside(namespace, () -> Cli.run(words));
    }

    void startRouter(String namespace, String configuration, Object... more) {
        Path file = folder.resolve(namespace + ".conf");
        AtomicFiles.write(file, configuration);
        Object[] words = Stream.concat(
                        Stream.of("router", "--config", file, "--state", state(namespace), "--duration=5min"),
                        Stream.of(more))
                .toArray();
        Thread thread = net.inside(namespace, () -> {
            Thread started = new Thread(() -> Cli.run(words).expect(0));
            started.start();
            return started;
        });
        routers.add(thread);
        Lab.await(
                "the router's start",
                () -> Cli.run("show", "--state", state(namespace)).status() == 0);
    }

    JsonNode show(String namespace) {
        return Cli.run("show", "--json", "--state", state(namespace)).expect(0).json();
    }

    boolean isUp(String namespace) {
        return show(namespace).get("sessions").findValues("detection_ms").stream()
                        .allMatch(time -> time.asDouble() > 0 && time.asDouble() < 1000)
                && !show(namespace).get("signals").toString().contains("false");
    }

    private Path state(String namespace) {
        return folder.resolve(namespace);
    }

    @Override
    public void close() throws InterruptedException {
        routers.forEach(Thread::interrupt);
        for (Thread router : routers) {
            router.join();
        }
        net.close();
    }
}
