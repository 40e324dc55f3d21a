package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.WriteModel;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.scheme.Replanner;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.LinkTimers;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.ProbeAddresses;
import dev.switchback.testbed.internal.meter.SignalCatalogue;
import dev.switchback.testbed.internal.verdict.TableWalks;
import dev.switchback.testbed.measure.Flow;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every run of one plan with one set of settings shares, checked and worked out once. Thread-safe. */
final class EmulationSetup {
    /** Scaled traffic has flows so slow that waiting for a frame of each would take for ever. */
    private static final long MAX_ROUND_NS = 100_000_000;

    static final long WARM_STEP_NS = 1_000_000;

    private static final double MAX_DELAY_MS = 10_000;

    final Plan plan;
    final Settings settings;
    final List<Flow> flows;
    final Wiring wiring;
    final SignalCatalogue signals;
    final Supplier<Forecaster> forecaster = new Lazy<>(() -> new Forecaster(this));
    final double totalBps;
    final boolean worstCase;
    final boolean hasPathBfd;
    final boolean floodsNotices;

    /** Whether a policy or a packet program may keep state or set timers, so that signals alone do not decide a path. */
    final boolean hasPluginCode;

    /** Whether flows are added, so that every leg has one. */
    final boolean searchesLegs;

    /** The routers whose groups can change their weights. */
    final BitSet mayReweigh = new BitSet();

    /** Whether a device takes time for each group, bucket or entry. */
    final boolean takesTimeToWrite;

    /** Whether it does, and the probes can tell when each takes effect. */
    final boolean rewritesInOrder;

    final TableWalks walks;
    final CostCounter costs;

    /** The time in which every flow sends a probe, the slowest of scaled traffic apart. */
    final long roundNs;

    /** The longest gap between the packets of a BFD session that is up. */
    final long bfdIntervalNs;

    /** The longest hold-off and the longest wait to restore, added up. */
    final long timersNs;

    /** Whether a router may reroute the path of another router's BFD session, which then comes up without a repair. */
    final boolean reroutesMonitoredPaths;

    private final ClassLoader plugins;
    private final Supplier<Long> warmNs = new Lazy<>(this::findWarmNs);
    private final long longestPathNs;
    private final long detectionNs;
    private @Nullable List<Replanner> replanner;
    private @Nullable IntactPaths intactPaths;
    private int demandsWithUnreachedLegs;

    EmulationSetup(Plan plan, Settings settings, boolean worstCase, List<Flow> flows, ClassLoader plugins) {
        this.worstCase = worstCase;
        this.plan = plan;
        this.settings = settings;
        this.flows = flows;
        this.plugins = plugins;
        Network network = plan.network();
        walks = new TableWalks(plan, settings.devices, settings::policy, this::replanner);
        takesTimeToWrite = IntStream.range(0, network.nodes().size())
                .mapToObj(node -> settings.devices.of(node).timing())
                .anyMatch(timing ->
                        timing.flat() || timing.switchoverPerGroupNs() > 0 || timing.switchoverPerBucketNs() > 0);
        rewritesInOrder = takesTimeToWrite && ProbedEntries.includeTheLast(plan);
        costs = new CostCounter(plan, settings, plugins);
        wiring = new Wiring(plan, flows, new ProbeAddresses(plan, settings.probeSettings.flowsPerDemand()));
        signals = new SignalCatalogue(plan);
        totalBps = flows.stream().mapToDouble(Flow::rateBps).sum();
        hasPathBfd = signals().anyMatch(signal -> signal.source() instanceof Signal.PathBfd);
        floodsNotices = plan.routers().stream().anyMatch(tables -> tables.noticeHops() > 0);
        Set<String> policies = Stream.concat(
                        settings.code.policies().names().stream(),
                        plan.routers().stream()
                                .flatMap(tables -> tables.groups().stream())
                                .flatMap(group -> Stream.ofNullable(group.policy())))
                .collect(Collectors.toSet());
        hasPluginCode = settings.code.hasProgram() || !policies.stream().allMatch(WriteModel::isStateless);
        boolean allStandard = policies.equals(Set.of(RouterCode.STANDARD_POLICY));

        for (int node = 0; node < network.nodes().size(); node++) {
            mayReweigh.set(
                    node,
                    !allStandard
                            || settings.devices.of(node).hash() != null
                            || plan.routers().get(node).groups().stream()
                                    .anyMatch(group -> !group.cases().isEmpty()));
        }
        searchesLegs = worstCase
                && !settings.code.hasProgram()
                && settings.probeSettings.trafficScale() == 0
                && LegCoverage.isNeeded(plan);
        long slowestNs = flows.stream().mapToLong(Flow::intervalNs).max().orElse(1);
        roundNs = settings.probeSettings.trafficScale() == 0 ? slowestNs : Math.min(slowestNs, MAX_ROUND_NS);
        bfdIntervalNs = IntStream.range(0, network.nodes().size())
                .mapToLong(node -> settings.devices.of(node).timing().bfdMinIntervalNs())
                .reduce(LinkTimers.slowestNs(network, settings.bfdIntervalNs), Math::max);
        detectionNs = IntStream.range(0, network.arcCount())
                .mapToLong(arc -> intervalNs(arc) * multiplier(arc))
                .reduce(bfdIntervalNs * settings.bfdMultiplier, Math::max);
        timersNs = Math.max(0, settings.holdOffNs)
                + Math.max(0, settings.waitToRestoreNs)
                + signals()
                        .mapToLong(signal -> signal.holdOffNs() + signal.waitToRestoreNs())
                        .max()
                        .orElse(0);
        reroutesMonitoredPaths = hasPathBfd && plan.routers().stream().anyMatch(EmulationSetup::reroutesTransit);
        longestPathNs = longestPathNs(network);
        IntStream.range(0, network.nodes().size()).forEach(this::checkDevice);
        IntStream.range(0, network.links().size()).forEach(this::checkLink);
    }

    /** When every flow that might be sent has delivered a probe. It is the time of a fault that is given none. */
    long warmNs() {
        return warmNs.get();
    }

    /** The longest that BFD takes to give up a silent peer, once its timers are agreed. */
    long detectionNs() {
        return detectionNs;
    }

    /** The longest gap between the packets of a session that is down. */
    long slowBfdNs() {
        return Math.max(SettlingDetector.SLOW_BFD_NS, bfdIntervalNs);
    }

    /** Ample time for a repaired router's sessions to come up, and for traffic to use them. */
    long restartNs() {
        return 2 * slowBfdNs() + 4 * warmNs() + timersNs;
    }

    /** The multiplier of an arc's session. */
    int multiplier(int arc) {
        Link.Timers own = wiring.link(arc).bfd();
        return own == null ? settings.bfdMultiplier : own.multiplier();
    }

    /** The interval of an arc's session. */
    long intervalNs(int arc) {
        Link.Timers own = wiring.link(arc).bfd();
        int from = wiring.from(arc);
        int to = wiring.to(arc);
        return Math.max(
                own == null ? settings.bfdIntervalNs : own.intervalNs(),
                Math.max(
                        settings.devices.of(from).timing().bfdMinIntervalNs(),
                        settings.devices.of(to).timing().bfdMinIntervalNs()));
    }

    /** The time that a probe occupies an arc, which is none without scaled traffic. */
    double frameNs(int arc) {
        double scale = settings.probeSettings.trafficScale();
        return scale == 0 ? 0 : 8e9 * Probe.BYTES / (capacityBps(arc) * scale);
    }

    /** A member has an equal share of its bundle's capacity. */
    double capacityBps(int arc) {
        int whole = wiring.members.arcOf(arc);
        return plan.network().arc(whole).capacityBps() / wiring.members.count(Network.linkOf(whole));
    }

    /** Gives each fault its time, and puts them in order. */
    List<Fault> timed(List<Fault> faults) {
        List<Fault> timed = FaultState.inOrder(
                plan.network(),
                faults.stream()
                        .map(fault -> fault.timeNs() == Fault.ONCE_WARM ? fault.at(warmNs()) : fault)
                        .toList());
        for (Fault fault : timed) {
            if (settings.durationNs != Settings.UNSET && fault.timeNs() >= settings.durationNs) {
                throw new InputException(
                        Spelling.quote(fault.text()) + " comes after the traffic has ended", "Raise --duration");
            }
        }
        return timed;
    }

    /** The first call traces the paths, with routers that must just have been switched on. */
    synchronized IntactPaths intactPaths(Tracer tracer) {
        if (intactPaths == null) {
            LegCoverage search = new LegCoverage(this, tracer, flows);
            if (searchesLegs) {
                flows.forEach(search::suspect);
                search.run(flow -> {});
            }
            demandsWithUnreachedLegs = search.demandsWithUnreachedLegs();
            intactPaths = new IntactPaths(FlowLists.merged(flows, search.found), tracer);
        }
        return intactPaths;
    }

    /** The flows, with those for the intact network's legs once {@link #intactPaths} has found them. */
    synchronized List<Flow> intactFlows() {
        return intactPaths == null ? flows : intactPaths.flows;
    }

    synchronized int demandsWithUnreachedLegs() {
        return demandsWithUnreachedLegs;
    }

    /** How many demands are sent, if they are only a sample of those that the plan carries; else 0. */
    int sampledDemands() {
        int sent = flows.size() / settings.probeSettings.flowsPerDemand();
        return sent < plan.demands().size() - plan.rejected().size() ? sent : 0;
    }

    /** A router's settings. ICMP errors are never carried, so only a router that is recorded makes them. */
    ControlSettings.Builder control(int node, boolean policed, boolean recorded) {
        ControlSettings.Builder control = LinkTimers.set(
                        settings.control(node, plugins),
                        plan.network(),
                        plan.routers().get(node))
                .graceNs(longestPathNs)
                .rewritesInOrder(rewritesInOrder);
        if (!policed) {
            control.rateLimitScale(Settings.UNPOLICED);
        }
        return recorded
                ? control
                : control.engine(
                        settings.code.engine(node, plugins).icmpPerSecond(0).build());
    }

    /** The scheme's way of computing tables for an unplanned failure. It is made when a router first needs it. */
    synchronized Optional<Replanner> replanner() {
        if (replanner == null) {
            replanner = Schemes.find(plan.origin().scheme()).flatMap(scheme -> scheme.replanner(plan)).stream()
                    .toList();
        }
        return replanner.stream().findFirst();
    }

    private long findWarmNs() {
        BitSet rejected = new BitSet();
        plan.rejected().forEach(rejection -> rejected.set(rejection.demand()));
        Stream<Demand> carried = IntStream.range(0, plan.demands().size())
                .filter(demand -> !rejected.get(demand))
                .mapToObj(plan.demands()::get);
        // A traced packet need not belong to a demand.
        Stream<Demand> traced =
                flows.stream().limit(1).map(flow -> new Demand(flow.source(), flow.target(), 1, flow.trafficClass()));
        long pathNs = LongestPath.ns(
                plan,
                wiring,
                Stream.concat(carried, traced).toList(),
                arc -> wiring.delayNs(arc) + (long) frameNs(arc));
        long firstNs = settings.probeSettings.trafficScale() > 0
                ? MAX_ROUND_NS
                : Math.max(WARM_STEP_NS, settings.probeSettings.intervalNs());
        return (firstNs + pathNs + WARM_STEP_NS - 1) / WARM_STEP_NS * WARM_STEP_NS;
    }

    private Stream<Signal> signals() {
        return plan.routers().stream().flatMap(tables -> tables.signals().stream());
    }

    private void checkDevice(int node) {
        Device device = settings.devices.of(node);
        List<String> violations = HardwareNeeds.beyond(
                device,
                device.limits().maxFec() > 0
                        ? plan.tablesOf(node)
                        : plan.routers().get(node));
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
        for (int arc = 2 * link; arc < 2 * link + 2; arc++) {
            double scaledBps = capacityBps(arc) * settings.probeSettings.trafficScale();
            if (network.arc(arc).delayMs() > MAX_DELAY_MS
                    || (settings.probeSettings.trafficScale() > 0 && 8e3 * Probe.BYTES / scaledBps > MAX_DELAY_MS)) {
                throw new InputException(
                        "a frame would take more than 10 s to cross " + Spelling.quote(network.linkName(link)),
                        "Check its delay and its capacity, or raise --traffic");
            }
        }
    }

    /** No path without a loop takes longer. */
    private static long longestPathNs(Network network) {
        return IntStream.range(0, network.arcCount())
                .mapToObj(arc -> Math.round(network.arc(arc).delayMs() * 1e6) + 1)
                .sorted(Comparator.reverseOrder())
                .limit(network.nodes().size())
                .reduce(0L, Long::sum);
    }

    private static boolean reroutesTransit(RouterTables tables) {
        return tables.nextHops().stream().anyMatch(hop -> !hop.bypasses().isEmpty())
                || tables.ilm().stream().anyMatch(entry -> entry.action() instanceof Action.UseGroup);
    }
}
