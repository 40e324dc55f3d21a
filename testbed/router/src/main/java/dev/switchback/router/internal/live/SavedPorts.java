package dev.switchback.router.internal.live;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.config.BfdPeer;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.config.UdpPort;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a configuration holds besides its tables, as it is kept for a restart. It includes BFD keys. */
record SavedPorts(
        int version,
        List<BfdPeer> bfdPeers,
        List<Tunnel> udpPorts,
        Map<String, String> interfaces,
        List<String> downPorts,
        List<String> portsWithoutMac,
        List<String> portsWithoutMtu,
        @Nullable Earlier earlier) {
    private static final int VERSION = 1;
    private static final String FILE = "private/ports.json";

    record Tunnel(String name, String listen, String peer) {
        Tunnel {
            Stream.of(name, listen, peer).forEach(Objects::requireNonNull);
        }
    }

    SavedPorts {
        bfdPeers = List.copyOf(bfdPeers);
        udpPorts = List.copyOf(udpPorts);
        downPorts = List.copyOf(downPorts);
        portsWithoutMac = List.copyOf(portsWithoutMac);
        portsWithoutMtu = List.copyOf(portsWithoutMtu);
        interfaces = Map.copyOf(interfaces);
    }

    /** What goes with a store that is still at some revision, because the tables of the outer record never reached it. */
    record Earlier(String revision, @Nullable SavedPorts ports) {
        Earlier {
            Objects.requireNonNull(revision);
        }
    }

    static SavedPorts of(Configuration router, Deployment deployment) {
        List<Tunnel> tunnels = Stream.concat(router.udpPorts().stream(), deployment.udpPorts().stream())
                .map(port -> new Tunnel(port.name(), text(port.listen()), text(port.peer())))
                .toList();
        return new SavedPorts(
                VERSION,
                router.bfdPeers(),
                tunnels,
                deployment.interfaces(),
                router.downPorts(),
                router.portsWithoutMac(),
                router.portsWithoutMtu(),
                null);
    }

    void write(Path folder, @Nullable Earlier fallback) throws IOException {
        StateFolder.makePrivate(folder.resolve("private"));
        AtomicFiles.write(folder.resolve(FILE), JsonMappers.CAMEL_CASE.writeValueAsString(beside(fallback)));
    }

    SavedPorts alone() {
        return beside(null);
    }

    private SavedPorts beside(@Nullable Earlier fallback) {
        return new SavedPorts(
                version, bfdPeers, udpPorts, interfaces, downPorts, portsWithoutMac, portsWithoutMtu, fallback);
    }

    /** Reads what goes with the store at this revision. */
    static SavedPorts read(Path folder, String revision) {
        Path file = folder.resolve(FILE);
        try {
            JsonNode json = JsonMappers.CAMEL_CASE.readTree(TextFiles.read(file, 16));
            if (json.path("version").asInt() > VERSION) {
                throw new InputException(
                        file, 0, "has version " + json.get("version") + ", not " + VERSION, "Start with --config");
            }
            SavedPorts saved = JsonMappers.CAMEL_CASE
                    .reader()
                    .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .treeToValue(json, SavedPorts.class);
            if (saved == null || saved.version != VERSION) {
                throw damaged(file);
            }
            boolean stale = saved.earlier != null && saved.earlier.revision().equals(revision);
            return Optional.ofNullable(
                            stale ? Objects.requireNonNull(saved.earlier).ports() : saved)
                    .orElseThrow(() -> damaged(file));
        } catch (IOException e) {
            throw damaged(file);
        }
    }

    private static InputException damaged(Path file) {
        return new InputException(file, 0, "is damaged", "Start with --config");
    }

    Configuration with(RouterTables tables) {
        Set<String> signals = tables.signals().stream().map(Signal::name).collect(Collectors.toSet());
        if (!bfdPeers.stream().map(BfdPeer::signal).allMatch(signals::contains)) {
            throw new InputException("the saved BFD sessions are not those of the saved tables", "Start with --config");
        }
        return new Configuration(
                tables,
                bfdPeers,
                udpPorts.stream()
                        .map(port -> UdpPort.of(port.name(), port.listen(), port.peer()))
                        .toList(),
                downPorts,
                portsWithoutMac,
                portsWithoutMtu,
                List.of());
    }

    private static String text(java.net.InetSocketAddress end) {
        return "[" + end.getAddress().getHostAddress() + "]:" + end.getPort();
    }
}
