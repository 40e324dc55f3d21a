package dev.switchback.control.config;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A router as its configuration file describes it. Immutable.
 *
 * @param tables each port has a {@link Signal.Carrier} signal of its own name
 * @param downPorts the ports that the file sets down
 * @param portsWithoutMac the ports whose MAC address the file leaves out, and which have one made up
 * @param portsWithoutMtu the ports whose MTU the file leaves out, and which have 1500
 * @param warnings what was read but is not honoured, each with its file and line
 */
public record Configuration(
        RouterTables tables,
        List<BfdPeer> bfdPeers,
        List<UdpPort> udpPorts,
        List<String> downPorts,
        List<String> portsWithoutMac,
        List<String> portsWithoutMtu,
        List<String> warnings) {
    public Configuration {
        bfdPeers = List.copyOf(bfdPeers);
        udpPorts = List.copyOf(udpPorts);
        downPorts = List.copyOf(downPorts);
        portsWithoutMac = List.copyOf(portsWithoutMac);
        portsWithoutMtu = List.copyOf(portsWithoutMtu);
        warnings = List.copyOf(warnings);
    }

    /**
     * Returns the index of a port in the tables.
     *
     * @throws InputException if there is no port of this name
     */
    public int port(String name) {
        List<String> names = portNames();
        if (!names.contains(name)) {
            throw new InputException(
                    "the router has no port " + Spelling.quote(name),
                    "Its ports are " + String.join(", ", names.subList(0, Math.min(names.size(), 30))));
        }
        return names.indexOf(name);
    }

    /** Returns the names of the ports, in the order of the tables. */
    public List<String> portNames() {
        return tables.ports().stream().map(Port::name).toList();
    }

    /** Returns a copy in which every BFD session that had no key has this one. */
    public Configuration withKey(BfdPeer.Key key) {
        Map<String, BfdPeer> peers = new LinkedHashMap<>();
        tables.signals().stream()
                .filter(HardwareNeeds::session)
                .forEach(signal -> peers.put(signal.name(), new BfdPeer(signal.name(), 0, 0, 0, key)));
        for (BfdPeer peer : bfdPeers) {
            BfdPeer.Key own = Objects.requireNonNullElse(peer.key(), key);
            peers.put(
                    peer.signal(),
                    new BfdPeer(peer.signal(), peer.transmitNs(), peer.receiveNs(), peer.multiplier(), own));
        }
        return new Configuration(
                tables, List.copyOf(peers.values()), udpPorts, downPorts, portsWithoutMac, portsWithoutMtu, warnings);
    }

    /** Returns the configuration of a router that has only tables, such as one router of a plan. */
    public static Configuration of(RouterTables tables) {
        return new Configuration(tables, List.of(), List.of(), List.of(), List.of(), List.of(), List.of());
    }
}
