package dev.switchback.testbed.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.router.internal.live.Deployment;
import dev.switchback.router.internal.live.Idle;
import dev.switchback.router.internal.live.Lab;
import dev.switchback.router.internal.live.LiveRouter;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Namespaces;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.internal.meter.EdgeHost;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testing.Needs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The emulator's worst case against two real routers in namespaces, whose working link is a line with a delay.
 *
 * <pre>
 *   host -- A == relay ==x B -- host
 *            \-- backup --/
 * </pre>
 */
@Tag("slow")
class FarEndCutTest {
    private static final long MS = 1_000_000;
    private static final int DELAY_MS = 200;
    private static final int BFD_MS = 100;
    private static final int MTU = 1600;
    private static final Plan PLAN = Plans.planned(
            "facility",
            Map.of(),
            Network.builder()
                    .link("A", "B", 1e10, DELAY_MS, 1)
                    .link("A", "B", 1e10, 0.02, 2)
                    .build(),
            "A>B");

    private final Settings settings = Settings.builder()
            .bfd(BFD_MS * MS, 3)
            .flowsPerDemand(1)
            .worstCase(true)
            .build();
    private final List<AutoCloseable> opened = new ArrayList<>();

    @Test
    void realPacketsAreLostForTwiceTheDelayAndTheDetectionTime() {
        Needs.root();
        Needs.program("ip");
        Result emulated = Emulation.of(PLAN).settings(settings).fail("link=0").run();
        double byHandMs = 2 * DELAY_MS + 3 * BFD_MS;

        FlowResult real;
        try (Namespaces namespaces = new Namespaces()) {
            try {
                real = measure(namespaces, List.of(emulated.flows().get(0).flow()));
            } finally {
                Collections.reverse(opened);
                CloseHelper.quietCloseAll(opened);
            }
        }

        assertThat(emulated.summary().worstOutageMs()).isBetween(byHandMs, byHandMs + 2);
        assertThat(real.state()).isEqualTo(FlowResult.State.RECOVERED);
        // A cut that destroyed the whole line at once would give 500 ms at most. The margins are for a busy machine.
        assertThat(real.outageMs()).isBetween(byHandMs - 30, byHandMs + 80);
    }

    private FlowResult measure(Namespaces namespaces, List<Flow> flows) {
        List<String> spaces =
                Stream.of("a", "b", "line", "hosts").map(namespaces::add).toList();
        spaces.forEach(namespaces::silence);
        List<Interface> hosts = new ArrayList<>();
        List<Interface> ends = new ArrayList<>();
        List<LiveRouter> routers = new ArrayList<>();
        namespaces.veth(spaces.get(0), "backup", spaces.get(1), "backup", MTU);
        for (int node = 0; node < 2; node++) {
            String device = "end" + node;
            namespaces.veth(spaces.get(node), "working", spaces.get(2), device, MTU);
            namespaces.veth(spaces.get(node), "host", spaces.get(3), device, MTU);
            // Each end of the line takes the frames that are meant for the router at its other end.
            long peerMac = MacAddress.parse(port(1 - node, 0).mac());
            long hostMac = EdgeHost.of(PLAN, node).mac();
            ends.add(keep(namespaces.inside(spaces.get(2), () -> new Interface(device, peerMac))));
            hosts.add(keep(namespaces.inside(spaces.get(3), () -> new Interface(device, hostMac))));
            routers.add(keep(start(namespaces, spaces.get(node), node)));
        }
        DelayingRelay relay = keep(new DelayingRelay(ends.get(0), ends.get(1), DELAY_MS * MS));
        Probe probe = new Probe(PLAN, flows);
        Lab.await("BFD to agree on its timers", () -> routers.stream().allMatch(FarEndCutTest::isReady));
        try (ProbeTraffic warmUp = new ProbeTraffic(flows, probe, hosts, PLAN.network())) {
            warmUp.run(System.nanoTime(), 500 * MS);
        }
        LockSupport.parkNanos(2L * DELAY_MS * MS);
        try (ProbeTraffic traffic = new ProbeTraffic(flows, probe, hosts, PLAN.network())) {
            // B sends nothing but BFD, so the cut comes just after a BFD packet has got through.
            CompletableFuture<Void> cut = CompletableFuture.runAsync(
                    relay::cutAfterNextFrameFromFarEnd, CompletableFuture.delayedExecutor(600, TimeUnit.MILLISECONDS));
            traffic.run(System.nanoTime(), 1800 * MS);
            cut.join();
            return traffic.finish(1600 * MS, 1800 * MS).get(0);
        }
    }

    private LiveRouter start(Namespaces namespaces, String namespace, int node) {
        Map<String, String> devices = Map.of(
                port(node, 0).name(),
                "working",
                port(node, 1).name(),
                "backup",
                port(node, RouterTables.NONE).name(),
                "host");
        ControlSettings control =
                settings.control(node, getClass().getClassLoader()).seed(node).build();
        return namespaces.inside(
                namespace,
                () -> LiveRouter.start(
                        Configuration.of(PLAN.routers().get(node)),
                        control,
                        new Deployment(devices, List.of(), 1, Idle.BLOCK)));
    }

    private static boolean isReady(LiveRouter router) {
        return router.query(loop -> loop.sessions().stream()
                .allMatch(session -> loop.isUp(session.signal()) && session.detectionTimeNs() == 3 * BFD_MS * MS));
    }

    private static Port port(int node, int link) {
        return PLAN.routers().get(node).ports().stream()
                .filter(port -> port.link() == link)
                .findFirst()
                .orElseThrow();
    }

    private <T extends AutoCloseable> T keep(T resource) {
        opened.add(resource);
        return resource;
    }
}
