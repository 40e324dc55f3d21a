package dev.switchback.router.internal.live;

import com.fasterxml.jackson.databind.DeserializationFeature;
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
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a configuration holds besides its tables, as it is kept for a restart. It includes BFD keys. */
record SavedPorts(
        int version,
        List<BfdPeer> bfdPeers,
        List<Tunnel> udpPorts,
        Map<String, String> interfaces,
        List<String> downPorts,
        List<String> portsWithoutMac,
        List<String> portsWithoutMtu) {
    private static final int VERSION = 1;
    private static final String FILE = "private/ports.json";

    record Tunnel(String name, String listen, String peer) {}

    static void write(Path folder, Configuration router, Deployment deployment) throws IOException {
        List<Tunnel> tunnels = Stream.concat(router.udpPorts().stream(), deployment.udpPorts().stream())
                .map(port -> new Tunnel(port.name(), text(port.listen()), text(port.peer())))
                .toList();
        SavedPorts saved = new SavedPorts(
                VERSION,
                router.bfdPeers(),
                tunnels,
                deployment.interfaces(),
                router.downPorts(),
                router.portsWithoutMac(),
                router.portsWithoutMtu());
        StateFolder.makePrivate(folder.resolve("private"));
        AtomicFiles.write(folder.resolve(FILE), JsonMappers.CAMEL_CASE.writeValueAsString(saved));
    }

    static SavedPorts read(Path folder) {
        Path file = folder.resolve(FILE);
        try {
            SavedPorts saved = JsonMappers.CAMEL_CASE
                    .reader()
                    .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                    .readValue(TextFiles.read(file, 16), SavedPorts.class);
            if (saved.version != VERSION) {
                throw new InputException(
                        file, 0, "has version " + saved.version + ", not " + VERSION, "Start with --config");
            }
            return saved;
        } catch (IOException e) {
            throw new InputException(file, 0, "is damaged", "Start with --config");
        }
    }

    /** A stop between the writing of the two can leave a peer here that the tables lack. */
    Configuration with(RouterTables tables) {
        Set<String> signals = tables.signals().stream().map(Signal::name).collect(Collectors.toSet());
        return new Configuration(
                tables,
                bfdPeers.stream()
                        .filter(peer -> signals.contains(peer.signal()))
                        .toList(),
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
