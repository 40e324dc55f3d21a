package dev.switchback.bench.peers;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.live.Deployment;
import dev.switchback.router.internal.live.Idle;
import dev.switchback.router.internal.live.LiveRouter;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.router.internal.port.OpenVSwitch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The namespaces, routers and switches of a race on real interfaces. */
final class VethNamespaces implements AutoCloseable {
    static final int MTU = 1600;

    final Namespaces namespaces = new Namespaces();
    private final ScratchFolder scratch;
    private final List<AutoCloseable> opened = new ArrayList<>();
    private int made;

    VethNamespaces(ScratchFolder scratch) {
        this.scratch = scratch;
    }

    String namespace() {
        String namespace = namespaces.add(Integer.toString(made++));
        namespaces.silence(namespace);
        return namespace;
    }

    Interface open(String namespace, String device, long mac) {
        Interface port = namespaces.inside(namespace, () -> new Interface(device, mac));
        opened.add(port);
        return port;
    }

    LiveRouter router(String namespace, Configuration router, BfdTimers timers, Map<String, String> interfaces) {
        ControlSettings settings = ControlSettings.builder()
                .bfd(timers)
                .seed(new Random().nextLong())
                .build();
        Deployment deployment = new Deployment(interfaces, List.of(), 1, Idle.BLOCK);
        LiveRouter started = namespaces.inside(namespace, () -> LiveRouter.start(router, settings, deployment));
        opened.add(started);
        return started;
    }

    Configuration configuration(String text) throws IOException {
        return ConfigFile.read(Files.writeString(scratch.file("router.conf"), text));
    }

    OpenVSwitch ovs(String namespace, String... interfaces) throws IOException {
        Path folder = Files.createDirectory(scratch.file(namespace));
        try {
            return new OpenVSwitch(namespaces, namespace, folder, interfaces);
        } catch (UncheckedIOException e) {
            throw new InputException(
                    "Open vSwitch does not start (" + e.getMessage() + ")",
                    "On Debian: apt install openvswitch-switch");
        }
    }

    static void await(String what, BooleanSupplier condition) {
        for (int tries = 0; !condition.getAsBoolean(); tries++) {
            if (tries == 200) {
                throw new WorkNotDone("Gave up waiting for " + what + ".");
            }
            LockSupport.parkNanos(100_000_000);
        }
    }

    @Override
    public void close() {
        org.agrona.CloseHelper.quietCloseAll(opened);
        namespaces.close();
    }
}
