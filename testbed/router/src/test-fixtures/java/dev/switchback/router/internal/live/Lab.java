package dev.switchback.router.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.testing.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Namespaces and routers for one test. */
public final class Lab implements AutoCloseable {
    final Namespaces namespaces;
    final Path folder;
    private final List<AutoCloseable> opened = new ArrayList<>();

    Lab(Path folder) {
        Needs.root();
        Needs.program("ip");
        this.folder = folder;
        namespaces = new Namespaces();
    }

    /** A namespace whose kernel stays out of the way. */
    String quiet(String name) {
        String namespace = namespaces.add(name);
        namespaces.silence(namespace);
        return namespace;
    }

    LiveRouter router(String namespace, String text) {
        Configuration configuration = configuration(folder, text);
        return keep(namespaces.inside(
                namespace,
                () -> LiveRouter.start(configuration, ControlSettings.builder().build(), Deployment.DEFAULT)));
    }

    Interface open(String namespace, String device) {
        return keep(namespaces.inside(namespace, () -> new Interface(device, Interface.OWN_MAC)));
    }

    <T extends AutoCloseable> T keep(T resource) {
        opened.add(resource);
        return resource;
    }

    static Configuration configuration(Path folder, String text) {
        Path file = folder.resolve("router.conf");
        AtomicFiles.write(file, text);
        return ConfigFile.read(file);
    }

    static boolean isUp(LiveRouter router) {
        return router.state().sessions().stream()
                .allMatch(session -> session.state().equals("up"));
    }

    public static void await(String what, BooleanSupplier condition) {
        long deadlineNs = System.nanoTime() + 20_000_000_000L;
        while (!condition.getAsBoolean()) {
            assertThat(deadlineNs - System.nanoTime())
                    .as("time left for " + what)
                    .isPositive();
            LockSupport.parkNanos(10_000_000);
        }
    }

    @Override
    public void close() {
        org.agrona.CloseHelper.quietCloseAll(opened);
        namespaces.close();
    }
}
