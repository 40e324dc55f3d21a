package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.scheme.Replanner;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.internal.meter.EdgeHost;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.verdict.TableWalks;
import dev.switchback.testbed.measure.Flow;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every run of one plan with one set of settings shares, checked and worked out once. Thread-safe. */
final class EmulationSetup {
    /** Scaled traffic has flows so slow that waiting for a frame of each would take for ever. */
    private static final long MAX_ROUND_NS = 100_000_000;

    private static final double MAX_DELAY_MS = 10_000;

    final Plan plan;
    final Settings settings;
    final List<Flow> flows;
    final Probe probe;
    final TableWalks walks;

    /** The time in which every flow sends a probe, the slowest of scaled traffic apart. */
    final long roundNs;

    /** The longest gap between the packets of a BFD session that is up. */
    final long bfdIntervalNs;

    /** The longest hold-off and the longest wait to restore, added up. */
    final long timersNs;

    /** Whether a router may reroute the path of another router's BFD session, which then comes up without a repair. */
    final boolean reroutesMonitoredPaths;

    private final ClassLoader plugins;
    private final int[][] flowsBySource;
    private final BitSet hasHosts = new BitSet();
    private final BitSet wired = new BitSet();
    private final long longestPathNs;
    private @Nullable List<Replanner> replanner;

    EmulationSetup(Plan plan, Settings settings, List<Flow> flows, ClassLoader plugins) {
        this.plan = plan;
        this.settings = settings;
        this.flows = flows;
        this.plugins = plugins;
        Network network = plan.network();
        probe = new Probe(plan, flows);
        walks = new TableWalks(plan, settings.devices, this::replanner);
        flowsBySource = bySource(network, flows);
        for (Flow flow : flows) {
            hasHosts.set(flow.source());
            hasHosts.set(flow.target());
        }
        long slowestNs = flows.stream().mapToLong(Flow::intervalNs).max().orElse(1);
        roundNs = settings.probeSettings.trafficScale() == 0 ? slowestNs : Math.min(slowestNs, MAX_ROUND_NS);
        bfdIntervalNs = IntStream.range(0, network.nodes().size())
                .mapToLong(node -> settings.devices.of(node).timing().bfdMinIntervalNs())
                .reduce(settings.bfdIntervalNs, Math::max);
        timersNs = Math.max(0, settings.holdOffNs)
                + Math.max(0, settings.waitToRestoreNs)
                + signals()
                        .mapToLong(signal -> signal.holdOffNs() + signal.waitToRestoreNs())
                        .max()
                        .orElse(0);
        reroutesMonitoredPaths = signals().anyMatch(signal -> signal.source() instanceof Signal.PathBfd)
                && plan.routers().stream().anyMatch(EmulationSetup::reroutesTransit);
        longestPathNs = IntStream.range(0, network.arcCount())
                .mapToObj(arc -> Math.round(network.arc(arc).delayMs() * 1e6) + 1)
                .sorted(Comparator.reverseOrder())
                .limit(network.nodes().size())
                .reduce(0L, Long::sum);
        for (int node = 0; node < network.nodes().size(); node++) {
            checkDevice(node);
        }
        IntStream.range(0, network.links().size()).forEach(this::checkLink);
    }

    /** Whether a port's link has a port at both ends. */
    boolean isWired(int link) {
        return link != RouterTables.NONE && wired.get(link);
    }

    ProbeSource source(int node) {
        return new ProbeSource(
                hasHosts.get(node) ? EdgeHost.of(plan, node).port() : RouterTables.NONE, flows, flowsBySource[node]);
    }

    /** A router's settings. ICMP errors are never carried, so only a router that is recorded makes them. */
    ControlSettings.Builder control(int node, boolean recorded) {
        ControlSettings.Builder control = settings.control(node, plugins).graceNs(longestPathNs);
        return recorded
                ? control
                : control.engine(settings.engine(node, plugins).icmpPerSecond(0).build());
    }

    /** The scheme's way of computing tables for an unplanned failure. It is made when a router first needs it. */
    synchronized Optional<Replanner> replanner() {
        if (replanner == null) {
            replanner = Schemes.find(plan.origin().scheme()).flatMap(scheme -> scheme.replanner(plan)).stream()
                    .toList();
        }
        return replanner.stream().findFirst();
    }

    Stream<Signal> signals() {
        return plan.routers().stream().flatMap(tables -> tables.signals().stream());
    }

    private void checkDevice(int node) {
        Device device = settings.devices.of(node);
        List<String> violations = HardwareNeeds.beyond(device, plan.routers().get(node));
        if (!violations.isEmpty()) {
            throw new InputException(
                    "router " + Spelling.quote(plan.network().nodeName(node)) + " does not fit the device "
                            + Spelling.quote(device.name()) + ": "
                            + violations.get(0).replaceFirst("\\.$", ""),
                    "Plan within its limits; 'verify --device' lists every one that is exceeded");
        }
    }

    private void checkLink(int link) {
        Network network = plan.network();
        wired.set(link);
        for (int arc = 2 * link; arc < 2 * link + 2; arc++) {
            if (plan.routers().get(network.from(arc)).ports().stream().noneMatch(port -> port.link() == link)) {
                wired.clear(link);
            }
            double scaledBps = network.arc(arc).capacityBps() * settings.probeSettings.trafficScale();
            if (network.arc(arc).delayMs() > MAX_DELAY_MS
                    || (settings.probeSettings.trafficScale() > 0 && 8e3 * Probe.BYTES / scaledBps > MAX_DELAY_MS)) {
                throw new InputException(
                        "a frame would take more than 10 s to cross " + Spelling.quote(network.linkName(link)),
                        "Check its delay and its capacity, or raise --traffic");
            }
        }
    }

    private static boolean reroutesTransit(RouterTables tables) {
        return tables.nextHops().stream().anyMatch(hop -> !hop.bypasses().isEmpty())
                || tables.ilm().stream().anyMatch(entry -> entry.action() instanceof Action.UseGroup);
    }

    private static int[][] bySource(Network network, List<Flow> flows) {
        int[] counts = new int[network.nodes().size()];
        flows.forEach(flow -> counts[flow.source()]++);
        int[][] bySource = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int id = flows.size() - 1; id >= 0; id--) {
            int source = flows.get(id).source();
            bySource[source][--counts[source]] = id;
        }
        return bySource;
    }
}
