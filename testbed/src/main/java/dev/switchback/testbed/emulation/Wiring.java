package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.testbed.internal.meter.EdgeHost;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.ProbeAddresses;
import dev.switchback.testbed.measure.Flow;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How a plan's ports and links are joined, and where its hosts are. Here and in the rest of the emulator an arc is one
 * direction of a span, so each member of a bundle has its own; {@link Members} numbers them. Immutable.
 */
final class Wiring {
    static final int NO_ARC = -1;

    final ProbeAddresses addresses;

    final Members members;

    private final Network network;
    private final int[][] arcByPort;
    private final int[] inPorts;
    private final long[] delaysNs;
    private final @Nullable EdgeHost[] hosts;
    private final int ttl;

    /** Throws {@link InputException} if an end of a flow has no place for hosts. */
    Wiring(Plan plan, List<Flow> flows, ProbeAddresses addresses) {
        this.addresses = addresses;
        network = plan.network();
        members = new Members(network);
        int nodes = network.nodes().size();
        ttl = Probe.ttl(network);
        delaysNs = new long[members.spanArcCount()];
        // At least 1, so that all the frames of one instant are on their way before it comes.
        Arrays.setAll(
                delaysNs,
                arc -> Math.max(1, Math.round(network.arc(members.arcOf(arc)).delayMs() * 1e6)));
        inPorts = new int[members.spanArcCount()];
        Arrays.fill(inPorts, RouterTables.NONE);
        arcByPort = new int[nodes][];
        for (int node = 0; node < nodes; node++) {
            List<Port> ports = plan.routers().get(node).ports();
            arcByPort[node] = new int[ports.size()];
            for (int port = 0; port < ports.size(); port++) {
                int link = ports.get(port).link();
                arcByPort[node][port] = link == RouterTables.NONE
                        ? NO_ARC
                        : members.spanArc(
                                network.arcFrom(node, link),
                                Members.placeOf(plan.routers().get(node), port));
                if (link != RouterTables.NONE) {
                    inPorts[Network.opposite(arcByPort[node][port])] = port;
                }
            }
        }
        for (int[] arcs : arcByPort) {
            Arrays.setAll(
                    arcs,
                    port -> arcs[port] == NO_ARC || inPorts[arcs[port]] == RouterTables.NONE ? NO_ARC : arcs[port]);
        }
        hosts = new EdgeHost[nodes];
        BitSet ends = new BitSet();
        for (Flow flow : flows) {
            ends.set(flow.source());
            ends.set(flow.target());
        }
        ends.stream().forEach(node -> hosts[node] = EdgeHost.of(plan, node));
    }

    int from(int arc) {
        return network.from(members.arcOf(arc));
    }

    int to(int arc) {
        return network.to(members.arcOf(arc));
    }

    /** The link that an arc is of. */
    Link link(int arc) {
        return network.links().get(Network.linkOf(members.arcOf(arc)));
    }

    int ports(int node) {
        return arcByPort[node].length;
    }

    /** The arc that leaves by a port, or {@link #NO_ARC} unless the port's link has a port at both ends. */
    int arcOut(int node, int port) {
        return arcByPort[node][port];
    }

    /** The port that an arc reaches. */
    int inPort(int arc) {
        return inPorts[arc];
    }

    long delayNs(int arc) {
        return delaysNs[arc];
    }

    /** The port of a router's hosts, or {@link RouterTables#NONE} if no flow starts or ends there. */
    int hostPort(int node) {
        EdgeHost host = hosts[node];
        return host == null ? RouterTables.NONE : host.port();
    }

    /** The frame that stands for all the probes of a flow. */
    byte[] frame(Flow flow) {
        return Probe.frame(
                flow,
                Objects.requireNonNull(hosts[flow.source()]),
                addresses.of(flow, Objects.requireNonNull(hosts[flow.target()])),
                ttl);
    }
}
