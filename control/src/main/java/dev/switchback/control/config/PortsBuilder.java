package dev.switchback.control.config;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns devices into ports, signals and next hops. */
final class PortsBuilder {
    private record Hop(
            LinuxDevice link,
            @Nullable Subnet gateway,
            @Nullable String mac) {}

    final List<LinuxDevice> portLinks;
    final List<Signal> signals = new ArrayList<>();
    final List<NextHop> nextHops = new ArrayList<>();
    private final LinuxDevices links;
    private final Map<Hop, Integer> hopIndex = new HashMap<>();
    private final Set<String> signalNames = new HashSet<>();

    PortsBuilder(LinuxDevices links) {
        this.links = links;
        portLinks = links.all().stream()
                .filter(link -> link.parent == null && !link.isLoopback() && !link.isVrf())
                .sorted(Comparator.comparing(link -> link.name))
                .toList();
        for (LinuxDevice link : portLinks) {
            addSignal(new Signal(link.name, new Signal.Carrier(signals.size())));
        }
    }

    /** Must come before any route, so that the routes through the peer follow its session. */
    void addSession(ExtensionLines.Session session) {
        if (portOf(session.link()) < 0) {
            throw new InputException("the BFD peer's device " + session.link().name + " is no port", "Name another");
        }
        if (hopIndex.containsKey(new Hop(session.link(), session.peer(), null))) {
            throw new InputException(session.peer().address() + " has a bfd line already", "Keep one of them");
        }
        int nextHop = nextHop(new Hop(session.link(), session.peer(), null), signals.size());
        addSignal(new Signal(
                session.settings().signal(),
                new Signal.LinkBfd(nextHop, session.peer().address()),
                session.holdOffNs(),
                session.waitToRestoreNs()));
    }

    int nextHop(LinuxDevice link, @Nullable Subnet gateway, @Nullable String mac) {
        return nextHop(new Hop(link, gateway, mac), portOf(link));
    }

    int portOf(LinuxDevice link) {
        return portLinks.indexOf(link.port());
    }

    /** The first port also answers for the addresses of {@code lo}. */
    List<Port> ports() {
        List<Port> ports = new ArrayList<>();
        for (LinuxDevice link : portLinks) {
            Stream<Subnet> own = Stream.concat(
                    links.all().stream()
                            .filter(other -> other.port().equals(link))
                            .flatMap(other -> other.addresses.stream())
                            .map(DeviceAddress::local),
                    ports.isEmpty() ? loopbackAddresses() : Stream.empty());
            ports.add(new Port(
                    link.name,
                    link.mac == null ? Addressing.portMac(0, ports.size() + 1) : link.mac,
                    link.mtu == 0 ? LinuxDevice.DEFAULT_MTU : link.mtu,
                    own.map(Subnet::toString).distinct().toList(),
                    RouterTables.NONE));
        }
        return ports;
    }

    String routerAddress() {
        return Stream.concat(
                        loopbackAddresses(),
                        links.all().stream()
                                .flatMap(link -> link.addresses.stream())
                                .map(DeviceAddress::local))
                .filter(address -> !address.isIpv6() && !address.isNeverForwarded())
                .map(Subnet::address)
                .findFirst()
                .orElse("0.0.0.0");
    }

    private Stream<Subnet> loopbackAddresses() {
        return links.all().stream()
                .filter(LinuxDevice::isLoopback)
                .flatMap(link -> link.addresses.stream())
                .map(DeviceAddress::local)
                .filter(address -> !address.isNeverForwarded())
                .map(Subnet::host);
    }

    private int nextHop(Hop hop, int signal) {
        return hopIndex.computeIfAbsent(hop, unused -> {
            Subnet gateway = hop.gateway();
            nextHops.add(new NextHop(
                            portOf(hop.link()),
                            gateway == null ? null : gateway.address(),
                            gateway == null ? hop.mac() : hop.link().neighbours.get(gateway),
                            hop.link().vlans(),
                            signal,
                            List.of())
                    .withVlanTypes(hop.link().vlanTypes()));
            return nextHops.size() - 1;
        });
    }

    private void addSignal(Signal signal) {
        if (!signalNames.add(signal.name())) {
            throw new InputException("two signals are named " + Spelling.quote(signal.name()), "Rename one");
        }
        signals.add(signal);
    }
}
