package dev.switchback.testbed.internal.wire;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.router.internal.live.Deployment;
import dev.switchback.router.internal.live.Idle;
import dev.switchback.router.internal.live.LiveRouter;
import dev.switchback.router.internal.live.RouterObserver;
import dev.switchback.router.internal.live.RouterStatus;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.testbed.internal.meter.EdgeHost;
import dev.switchback.testbed.internal.meter.FaultState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A plan laid out on this machine: a namespace with a router for each node, a veth pair for each link, and one more
 * namespace that holds every node's host. For one thread at a time.
 */
final class NamespaceNetwork implements AutoCloseable {
    private static final int HOST_MTU = 1500;

    private final Plan plan;
    private final IntFunction<ControlSettings> settings;
    private final IntFunction<RouterObserver> observers;
    private final Namespaces namespaces = new Namespaces();
    private final List<String> routerNamespaces = new ArrayList<>();
    private final List<Interface> hosts = new ArrayList<>();
    private final Map<Integer, LiveRouter> routers = new TreeMap<>();
    private final BitSet shut = new BitSet();
    private final double[] loss;
    private long overruns;

    NamespaceNetwork(Plan plan, IntFunction<ControlSettings> settings, IntFunction<RouterObserver> observers) {
        this.plan = plan;
        this.settings = settings;
        this.observers = observers;
        loss = new double[plan.network().arcCount()];
    }

    void build() {
        Network network = plan.network();
        String hostNamespace = quietNamespace("hosts");
        for (int node = 0; node < network.nodes().size(); node++) {
            routerNamespaces.add(quietNamespace(Integer.toString(node)));
        }
        for (int node = 0; node < network.nodes().size(); node++) {
            List<Port> ports = plan.routers().get(node).ports();
            for (int port = 0; port < ports.size(); port++) {
                int link = ports.get(port).link();
                String here = routerNamespaces.get(node);
                if (link == RouterTables.NONE) {
                    namespaces.veth(
                            here,
                            device(port),
                            hostNamespace,
                            hostDevice(node, port),
                            Math.max(HOST_MTU, ports.get(port).mtu()));
                } else if (network.links().get(link).source() == node) {
                    int far = network.links().get(link).target();
                    namespaces.veth(
                            here,
                            device(port),
                            routerNamespaces.get(far),
                            device(portOf(far, link)),
                            ports.get(port).mtu());
                }
            }
        }
        for (int node = 0; node < network.nodes().size(); node++) {
            EdgeHost host = EdgeHost.of(plan, node);
            String device = hostDevice(node, host.port());
            long mac = plan.routers().get(node).nextHops().stream()
                    .filter(hop -> hop.port() == host.port())
                    .flatMap(hop -> Stream.ofNullable(hop.mac()))
                    .map(dev.switchback.forwarding.packet.MacAddress::parse)
                    .findFirst()
                    .orElse(host.mac());
            hosts.add(namespaces.inside(hostNamespace, () -> new Interface(device, mac)));
            start(node);
        }
    }

    /** By node. */
    List<Interface> hosts() {
        return hosts;
    }

    /** Those that are alive. */
    Collection<LiveRouter> routers() {
        return routers.values();
    }

    /** The frames that full queues have lost since the last call. */
    long overruns() {
        long before = overruns;
        overruns = Stream.concat(
                        hosts.stream().map(Interface::counters),
                        routers.values().stream()
                                .flatMap(router -> router.state().ports().stream())
                                .map(RouterStatus.PortState::frames))
                .mapToLong(counters -> counters.getOrDefault("overrun", 0L))
                .sum();
        return overruns - before;
    }

    /** Makes the links and the routers match the faults in force. The links come first, since a router is slow to stop. */
    void apply(FaultState faultState) {
        Network network = plan.network();
        for (int arc = 0; arc < loss.length; arc++) {
            if (loss[arc] != faultState.loss(arc) && routers.containsKey(network.to(arc))) {
                loss[arc] = faultState.loss(arc);
                receiver(arc).lose(loss[arc]);
            }
        }
        for (int link = 0; link < network.links().size(); link++) {
            boolean dark = faultState.isDark(2 * link) || faultState.isDark(2 * link + 1);
            if (dark != shut.get(link)) {
                shut.set(link, dark);
                int end = network.links().get(link).source();
                String device = device(portOf(end, link));
                namespaces.inside(routerNamespaces.get(end), () -> Interface.setUp(device, !dark));
            }
        }
        for (int node = 0; node < network.nodes().size(); node++) {
            if (faultState.isDead(node) && routers.containsKey(node)) {
                routers.remove(node).close();
            } else if (!faultState.isDead(node) && !routers.containsKey(node)) {
                start(node);
                apply(faultState);
            }
        }
    }

    private void start(int node) {
        RouterTables tables = plan.tablesOf(node);
        Map<String, String> devices = new HashMap<>();
        for (int port = 0; port < tables.ports().size(); port++) {
            devices.put(tables.ports().get(port).name(), device(port));
        }
        Deployment deployment = new Deployment(devices, List.of(), 1, Idle.BLOCK);
        ControlSettings own = settings.apply(node);
        routers.put(
                node,
                namespaces.inside(
                        routerNamespaces.get(node),
                        () -> new LiveRouter(Configuration.of(tables), own, deployment, observers.apply(node)).run()));
        for (int i = 0; i < plan.network().degree(node); i++) {
            loss[Network.opposite(plan.network().arcOut(node, i))] = 0;
        }
    }

    private Interface receiver(int arc) {
        int node = plan.network().to(arc);
        return (Interface) Objects.requireNonNull(routers.get(node)).port(portOf(node, Network.linkOf(arc)));
    }

    private int portOf(int node, int link) {
        List<Port> ports = plan.routers().get(node).ports();
        return IntStream.range(0, ports.size())
                .filter(port -> ports.get(port).link() == link)
                .findFirst()
                .orElseThrow(() -> new InputException(
                        plan.network().nodeName(node) + " has no port on "
                                + plan.network().linkName(link),
                        "Give it one in the plan"));
    }

    private String quietNamespace(String name) {
        String namespace = namespaces.add(name);
        namespaces.silence(namespace);
        return namespace;
    }

    private static String device(int port) {
        return "p" + port;
    }

    private static String hostDevice(int node, int port) {
        return "h" + node + "p" + port;
    }

    /** Closing a packet socket waits for the kernel, so all close at once. */
    @Override
    public void close() {
        try {
            java.util.concurrent.CompletableFuture.allOf(Stream.concat(
                                    routers.values().stream().<Runnable>map(router -> router::close),
                                    hosts.stream().<Runnable>map(host -> host::close))
                            .map(work -> java.util.concurrent.CompletableFuture.runAsync(
                                    work, task -> new Thread(task).start()))
                            .toArray(java.util.concurrent.CompletableFuture<?>[]::new))
                    .join();
        } finally {
            namespaces.close();
        }
    }
}
