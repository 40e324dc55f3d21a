package dev.switchback.bench.peers;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.router.internal.live.LiveRouter;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.OpenVSwitch;
import dev.switchback.testbed.internal.meter.EdgeHost;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.internal.wire.ProbeTraffic;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.Summary;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;

/**
 * Two routers, ours or Open vSwitch, with one flow over a link that BFD watches and a bridge cuts silently.
 *
 * <pre>
 *   host -- A == bridge == B -- host
 *            \-- backup --/
 * </pre>
 */
final class VethFailover {
    static final long PROBE_INTERVAL_NS = 500_000;
    private static final long STEADY_NS = 50_000_000;
    private static final long BEFORE_CUT_MS = 50;

    private final VethNamespaces lab;
    private final Plan plan;
    private final BfdTimers timers;
    private final List<Flow> flows;
    private final List<Interface> hosts = new ArrayList<>();
    private final List<BooleanSupplier> up = new ArrayList<>();
    private final List<LongSupplier> falls = new ArrayList<>();
    private final String cable;

    VethFailover(VethNamespaces lab, Plan plan, BfdTimers timers, boolean ours) throws IOException {
        this.lab = lab;
        this.plan = plan;
        this.timers = timers;
        flows = new ProbeSettings(1, PROBE_INTERVAL_NS, 0, 0, 1, 1).flows(plan);
        String outside = lab.namespace();
        List<String> routers = List.of(lab.namespace(), lab.namespace());
        cable = lab.namespaces.cable(
                ours ? "switchback" : "ovs", routers.get(0), "primary", routers.get(1), "primary", VethNamespaces.MTU);
        lab.namespaces.veth(routers.get(0), "backup", routers.get(1), "backup", VethNamespaces.MTU);
        for (int node = 0; node < 2; node++) {
            lab.namespaces.veth(routers.get(node), "host", outside, "host" + node, VethNamespaces.MTU);
            hosts.add(lab.open(outside, "host" + node, EdgeHost.of(plan, node).mac()));
            if (ours) {
                startOurs(routers.get(node), plan.routers().get(node));
            } else {
                startOvs(routers.get(node), node);
            }
        }
    }

    static Plan plan() {
        Network network = Network.builder()
                .link("A", "B", 1e10, 0.02, 1)
                .link("A", "B", 1e10, 0.02, 2)
                .build();
        return Planner.plan(
                "facility", new Problem(network, List.of(new Demand(0, 1, 1e6)), Scenarios.parse(network, "links")));
    }

    void awaitUp() {
        VethNamespaces.await("BFD to come up", () -> up.stream().allMatch(BooleanSupplier::getAsBoolean));
    }

    /** How often the primary link's session has fallen, at both ends together. */
    long falls() {
        return falls.stream().mapToLong(LongSupplier::getAsLong).sum();
    }

    /** Sends probes for a time. */
    Summary carry(long durationNs) {
        try (ProbeTraffic traffic = new ProbeTraffic(flows, new Probe(plan, flows), hosts, plan.network())) {
            traffic.run(System.nanoTime(), durationNs);
            return Summaries.of(traffic.finish(durationNs - STEADY_NS, durationNs), Map.of(), null);
        }
    }

    /** Cuts the link under traffic, repairs it, and returns the outage; 0 if the traffic had already left it. */
    double cutMs() {
        CompletableFuture<Void> cut = CompletableFuture.runAsync(
                () -> setBridge(false), CompletableFuture.delayedExecutor(BEFORE_CUT_MS, TimeUnit.MILLISECONDS));
        Summary summary = carry(200_000_000 + 2 * timers.transmitNs() * timers.multiplier());
        cut.join();
        setBridge(true);
        if (summary.unrecoveredDemands() + summary.untimedFlows() > 0) {
            throw new WorkNotDone("The traffic did not come back after a cut in " + cable + ".");
        }
        return summary.worstOutageMs();
    }

    private void setBridge(boolean whole) {
        lab.namespaces.inside(cable, () -> Interface.setUp("br0", whole));
    }

    private void startOurs(String namespace, RouterTables tables) {
        Map<String, String> interfaces = new HashMap<>();
        tables.ports()
                .forEach(port -> interfaces.put(
                        port.name(), List.of("host", "primary", "backup").get(port.link() + 1)));
        LiveRouter router = lab.router(namespace, Configuration.of(tables), timers, interfaces);
        up.add(() -> router.state().sessions().stream()
                .allMatch(session -> session.transmitMs() < 1000
                        && session.detectionMs() < 1000
                        && session.state().equals("up")));
        falls.add(() -> router.state().sessions().get(0).falls());
    }

    /** Its flap count rises on the way up as well as down. */
    private void startOvs(String namespace, int node) throws IOException {
        OpenVSwitch ovs = lab.ovs(namespace, "host", "primary", "backup");
        long intervalMs = timers.transmitNs() / 1_000_000;
        for (String port : List.of("primary", "backup")) {
            ovs.configure("set interface " + port + " bfd:enable=true bfd:min_tx=" + intervalMs + " bfd:min_rx="
                    + intervalMs + " bfd:mult=" + timers.multiplier());
        }
        if (node == 0) {
            ovs.openFlow("add-group", "group_id=1,type=ff,bucket=watch_port:2,output:2,bucket=watch_port:3,output:3");
            ovs.openFlow("add-flow", "in_port=1,ip,actions=push_mpls:0x8847,set_field:100->mpls_label,group:1");
        } else {
            ovs.openFlow(
                    "add-flow",
                    "mpls,mpls_label=100,actions=pop_mpls:0x0800,set_field:"
                            + MacAddress.format(EdgeHost.of(plan, node).mac()) + "->eth_dst,output:1");
        }
        Pattern ready = Pattern.compile("Forwarding: true|Remote Minimum TX Interval: " + intervalMs + "ms");
        up.add(() -> ready.matcher(ovs.ask("bfd/show")).results().count() == 4);
        falls.add(() -> Long.parseLong(ovs.configure("get interface primary bfd_status:flap_count")
                        .replace("\"", ""))
                / 2);
    }
}
