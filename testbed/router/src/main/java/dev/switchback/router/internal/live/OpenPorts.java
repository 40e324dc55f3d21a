package dev.switchback.router.internal.live;

import dev.switchback.control.config.Configuration;
import dev.switchback.control.config.UdpPort;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Transport;
import dev.switchback.router.internal.port.UdpTunnel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A router's open ports, in the order of its tables. They stay the same for as long as it runs. */
final class OpenPorts implements AutoCloseable {
    /** A tunnel has one peer and no link layer, so any address will do. */
    private static final String TUNNEL_PEER_MAC = "02:00:00:00:00:00";

    private final List<Transport> transports = new ArrayList<>();
    private final Configuration first;
    private final int longestFrame;

    OpenPorts(Configuration router, Deployment deployment) {
        first = router;
        Map<String, UdpPort> tunnels = new TreeMap<>();
        Stream.concat(router.udpPorts().stream(), deployment.udpPorts().stream())
                .forEach(tunnel -> tunnels.put(tunnel.name(), tunnel));
        List<String> names = router.portNames();
        Stream.concat(tunnels.keySet().stream(), deployment.interfaces().keySet().stream())
                .forEach(name -> router.port(name));
        if (names.isEmpty()) {
            throw new InputException("the router has no port", "Add one, as in ip link set eth0 up");
        }
        int mtu = 0;
        try {
            for (Port port : router.tables().ports()) {
                UdpPort tunnel = tunnels.get(port.name());
                if (tunnel != null) {
                    transports.add(new UdpTunnel(tunnel, port.mtu()));
                    mtu = Math.max(mtu, port.mtu());
                } else {
                    long mac = router.portsWithoutMac().contains(port.name())
                            ? Interface.OWN_MAC
                            : MacAddress.parse(port.mac());
                    Interface opened =
                            new Interface(deployment.interfaces().getOrDefault(port.name(), port.name()), mac);
                    transports.add(opened);
                    mtu = Math.max(mtu, opened.mtu());
                }
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        longestFrame = Math.min(65_535, mtu + Interface.HEADROOM_BYTES + 4);
    }

    Transport get(int port) {
        return transports.get(port);
    }

    int size() {
        return transports.size();
    }

    int longestFrame() {
        return longestFrame;
    }

    Map<Integer, Integer> interfaceMtus() {
        return IntStream.of(ofKind(Interface.class))
                .boxed()
                .collect(Collectors.toMap(port -> port, port -> ((Interface) get(port)).mtu()));
    }

    /** The numbers of the ports of one kind. */
    int[] ofKind(Class<? extends Transport> kind) {
        return IntStream.range(0, size())
                .filter(port -> kind.isInstance(get(port)))
                .toArray();
    }

    /** A configuration's tables, with the ports' real MAC addresses and MTUs. Throws if it asks for other ports. */
    RouterTables fit(Configuration router) {
        if (!identity(router).equals(identity(first))) {
            throw new InputException(
                    "the ports, their order, their MAC addresses or their UDP ends have changed",
                    "Restart the router to change those");
        }
        RouterTables tables = router.tables();
        List<Port> ports = new ArrayList<>(tables.ports());
        for (int i : ofKind(Interface.class)) {
            Port port = ports.get(i);
            Interface real = (Interface) get(i);
            int mtu = router.portsWithoutMtu().contains(port.name()) ? real.mtu() : Math.min(real.mtu(), port.mtu());
            ports.set(
                    i,
                    new Port(
                            port.name(),
                            MacAddress.format(real.mac()),
                            mtu,
                            port.addresses(),
                            port.link(),
                            port.minLinks()));
        }
        List<NextHop> nextHops = tables.nextHops().stream()
                .map(hop -> hop.mac() == null && get(hop.port()) instanceof UdpTunnel
                        ? new NextHop(
                                hop.port(),
                                hop.address(),
                                TUNNEL_PEER_MAC,
                                hop.vlans(),
                                hop.signal(),
                                hop.bypasses(),
                                hop.vlanTypes())
                        : hop)
                .toList();
        return new RouterTables(
                tables.address(),
                ports,
                tables.signals(),
                nextHops,
                tables.groups(),
                tables.ilm(),
                tables.fec(),
                tables.noticeHops());
    }

    private static List<Object> identity(Configuration router) {
        return List.of(
                router.tables().ports().stream()
                        .map(port -> port.name() + " " + port.mac())
                        .toList(),
                router.udpPorts());
    }

    @Override
    public void close() {
        transports.forEach(Transport::close);
    }
}
