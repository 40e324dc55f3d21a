package dev.switchback.planner.label;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.graph.ArcPath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A scheme's result in terms of paths and weights, ready to become tables. Not thread-safe. */
public final class Routing {
    final Network network;
    final Detection detection;
    final List<Tunnel> tunnels = new ArrayList<>();
    final Map<Entrance, Choice> entrances = new LinkedHashMap<>();
    final Map<Protected, Choice> bypasses = new LinkedHashMap<>();
    int noticeHops;
    long noticeHoldOffNs;
    private final Map<ArcPath, Tunnel> shared = new HashMap<>();

    record Entrance(int source, int target, int trafficClass) {}

    record Protected(int arc, int mergePoint, int trafficClass) {}

    /** What tells a router that one of its own next hops is dead. */
    public enum Detection {
        /** Only the loss of light. For schemes that monitor whole paths. */
        CARRIER,
        /** A BFD session on the link. */
        LINK_BFD,
        /** The router's own notice about the link, so that it acts no sooner than the notices' hold-off. */
        NOTICE
    }

    /** Starts with no routes. The network may be the problem's with nodes and links appended. */
    public Routing(Network network, Detection detection) {
        this.network = network;
        this.detection = detection;
    }

    /** The network that it routes. */
    public Network network() {
        return network;
    }

    /** The tunnel along a path of one hop or more, shared by all who ask for that path. */
    public Tunnel lsp(ArcPath path) {
        return shared.computeIfAbsent(path, this::newLsp);
    }

    /** A tunnel along a path that nobody else gets, so that it can have repairs of its own. */
    public Tunnel newLsp(ArcPath path) {
        if (path.hops() == 0
                || IntStream.rangeClosed(0, path.hops())
                                .map(path::node)
                                .distinct()
                                .count()
                        <= path.hops()) {
            throw new IllegalArgumentException("an LSP needs a hop, and meets no router twice: " + path);
        }
        return add(new Tunnel(tunnels.size(), path.target(), path));
    }

    /** A tunnel that each router on the way must be told to {@link #forward}, such as a tree toward one destination. */
    public Tunnel newTunnel(int tail) {
        return add(new Tunnel(tunnels.size(), tail, null));
    }

    /** Sets what a router does with a tunnel's packets, in place of following its fixed path. */
    public void forward(Tunnel tunnel, int node, Choice choice) {
        tunnel.choices.put(node, choice);
    }

    /** Sets how a router sends its hosts' traffic for a target, of every class. */
    public void ingress(int source, int target, Choice choice) {
        ingress(source, target, RouterTables.ANY_CLASS, choice);
    }

    /** The same for one traffic class. */
    public void ingress(int source, int target, int trafficClass, Choice choice) {
        entrances.put(new Entrance(source, target, trafficClass), choice);
    }

    /** Sets how the packets of every class reach an arc's far end while the arc is dead. */
    public void bypass(int arc, Choice choice) {
        bypass(arc, network.to(arc), RouterTables.ANY_CLASS, choice);
    }

    /** The same for the routes {@linkplain Route#mergingAt merging at} a node, and for one class or any. */
    public void bypass(int arc, int mergePoint, int trafficClass, Choice choice) {
        bypasses.put(new Protected(arc, mergePoint, trafficClass), choice);
    }

    /**
     * Makes both ends of every link run BFD on it and flood its changes.
     *
     * @param hops how far a notice goes, up to {@link RouterTables#UNLIMITED_HOPS}
     * @param holdOffNs how long a router waits before it acts on one
     */
    public void floodNotices(int hops, long holdOffNs) {
        noticeHops = hops;
        noticeHoldOffNs = holdOffNs;
    }

    /** Each node's tables. The same calls in the same order give the same tables. */
    public List<RouterTables> tables() {
        return new TableCompiler(this).run();
    }

    Stream<Choice> choices() {
        return Stream.concat(
                tunnels.stream().flatMap(tunnel -> tunnel.choices.values().stream()),
                Stream.concat(entrances.values().stream(), bypasses.values().stream()));
    }

    private Tunnel add(Tunnel tunnel) {
        tunnels.add(tunnel);
        return tunnel;
    }
}
