package dev.switchback.testbed.internal.wire;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.router.internal.live.LiveRouter;
import dev.switchback.router.internal.port.Poller;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.LinkTimers;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.internal.meter.Timeline;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Runs an emulation's plan, probes and faults for real: one {@link LiveRouter} in a network namespace for each node, all
 * in this JVM, joined by veth pairs. It needs Linux, root and iproute2, and removes all that it made, also when the JVM
 * is told to stop. Bad input throws {@link InputException}.
 */
public final class WireRun {
    private static final int MAX_ROUTERS = 100;
    private static final double MAX_PROBES_PER_SECOND = 200_000;
    private static final double MIN_SENT_FRACTION = 0.5;
    private static final double VETH_DELAY_MS = 0.02;
    private static final long MS = 1_000_000;
    private static final long FIRST_FAULT_NS = 200 * MS;
    private static final long WARM_UP_NS = 700 * MS;
    private static final long MARGIN_NS = 300 * MS;

    /** A session that is down sends once a second, at a phase that the emulator cannot know. */
    private static final long HANDSHAKE_NS = 1000 * MS;

    private static final long MAX_WAIT_NS = 20_000 * MS;

    private final Plan plan;
    private final Settings settings;
    private final List<Fault> faults;
    private final Result prediction;
    private final List<Flow> flows;
    private final Probe probe;
    private final RouterEventLog eventLog;
    private final FaultState faultState;
    private final List<String> warnings = new ArrayList<>();

    private WireRun(Emulation emulation) {
        plan = emulation.plan();
        settings = emulation.settings();
        if (plan.routers().size() > MAX_ROUTERS) {
            throw new InputException(
                    "the plan has " + plan.routers().size() + " routers, and one machine runs at most " + MAX_ROUTERS,
                    "Use emulate");
        }
        if (plan.network().links().stream().anyMatch(link -> link.members() > 1)) {
            throw new InputException(
                    "the network has bundles, and wire makes one pair of interfaces for each link",
                    "Use emulate, or plan with --column members= to leave the members out");
        }
        List<Fault> timed = emulation.faults().stream()
                .map(fault -> fault.timeNs() == Fault.ONCE_WARM ? fault.at(FIRST_FAULT_NS) : fault)
                .toList();
        faults = FaultState.inOrder(plan.network(), timed);
        prediction = Emulation.of(withShortLinks(plan))
                .settings(settings)
                .with(faults)
                .run();
        flows = prediction.flows().stream().map(FlowResult::flow).toList();
        double perSecond =
                flows.stream().mapToDouble(flow -> 1e9 / flow.intervalNs()).sum();
        if (perSecond > MAX_PROBES_PER_SECOND) {
            throw new InputException(
                    Math.round(perSecond) + " probes a second are more than real interfaces carry on one machine",
                    "Give fewer --flows, a longer --probe-interval or a --sample");
        }
        probe = new Probe(plan, flows);
        eventLog = new RouterEventLog(plan, probe);
        faultState = new FaultState(plan.network());
    }

    /**
     * Runs on the wall clock, for some seconds more than the faults take.
     *
     * @param durationNs how long to send; unless given, until a little after the emulated network has settled
     * @param seed of the routers' BFD jitter
     */
    public static WireResult run(Emulation emulation, OptionalLong durationNs, long seed) {
        WireRun wire = new WireRun(emulation);
        boolean repairs = wire.faults.stream().anyMatch(Fault::repair);
        return wire.measure(
                durationNs.orElse(
                        Math.round(wire.prediction.durationMs() * MS) + MARGIN_NS + (repairs ? HANDSHAKE_NS : 0)),
                seed);
    }

    private WireResult measure(long durationNs, long seed) {
        ClassLoader plugins = Thread.currentThread().getContextClassLoader();
        Random seeds = new Random(seed);
        try (NamespaceNetwork namespaces = new NamespaceNetwork(
                plan,
                node -> LinkTimers.set(
                                settings.control(node, plugins),
                                plan.network(),
                                plan.routers().get(node))
                        .seed(seeds.nextLong())
                        .build(),
                eventLog::at)) {
            namespaces.build();
            warmUp(namespaces);
            namespaces.overruns();
            try (ProbeTraffic traffic = new ProbeTraffic(flows, probe, namespaces.hosts(), plan.network())) {
                long startNs = System.nanoTime();
                eventLog.start(startNs);
                CompletableFuture.allOf(
                                onTime(() -> applyFaults(namespaces, traffic, startNs, durationNs)),
                                onTime(() -> traffic.run(startNs, durationNs)))
                        .join();
                return result(eventLog.stop(), traffic, durationNs, namespaces.overruns());
            }
        }
    }

    /** Sends traffic that is not measured, so that the code is compiled, until every session is up. */
    private void warmUp(NamespaceNetwork namespaces) {
        long deadlineNs = System.nanoTime() + MAX_WAIT_NS;
        int quietRounds = 0;
        while (quietRounds < 2) {
            if (System.nanoTime() - deadlineNs > 0) {
                warnings.add("Some BFD sessions did not stay up before the run. Try a slower --bfd.");
                return;
            }
            try (ProbeTraffic traffic = new ProbeTraffic(flows, probe, namespaces.hosts(), plan.network())) {
                traffic.run(System.nanoTime(), WARM_UP_NS);
            }
            boolean up = namespaces.routers().stream().allMatch(LiveRouter::restoreIfAllUp);
            quietRounds = up ? quietRounds + 1 : 0;
        }
    }

    /** Starts work that must keep to the clock on a thread that the scheduler prefers. */
    private static CompletableFuture<Void> onTime(Runnable work) {
        return CompletableFuture.runAsync(
                () -> {
                    Poller.preferThisThread();
                    work.run();
                },
                task -> new Thread(task, "switchback-wire").start());
    }

    private void applyFaults(NamespaceNetwork namespaces, ProbeTraffic traffic, long startNs, long durationNs) {

        for (int i = 0; i < faults.size() && faults.get(i).timeNs() < durationNs; i++) {
            Fault fault = faults.get(i);
            faultState.apply(fault);
            while (System.nanoTime() - startNs < fault.timeNs()) {
                LockSupport.parkNanos(startNs + fault.timeNs() - System.nanoTime());
            }
            long timeNs = System.nanoTime() - startNs;
            traffic.mark(fault.at(Math.min(timeNs, Fault.MAX_TIME_NS)));
            eventLog.fault(fault, timeNs);
            if (i + 1 == faults.size() || faults.get(i + 1).timeNs() > fault.timeNs()) {
                namespaces.apply(faultState);
            }
        }
    }

    private WireResult result(Timeline timeline, ProbeTraffic traffic, long durationNs, long overruns) {
        List<FlowResult> results =
                traffic.finish(Math.min(timeline.lastChangeNs(), durationNs - MARGIN_NS / 3), durationNs);
        double due = flows.stream()
                .mapToLong(flow -> Math.max(0, durationNs - flow.phaseNs()) / flow.intervalNs())
                .sum();
        long sent = results.stream().mapToLong(FlowResult::sent).sum();
        if (sent < MIN_SENT_FRACTION * due) {
            throw new InputException(
                    "this machine sent only " + Units.showPercent(sent / due)
                            + " of the probes in time, so the run measures nothing",
                    "Stop other work, or give a longer --probe-interval, a smaller --sample or a slower --bfd");
        }
        Map<String, Long> dropped = eventLog.dropped();
        dropped.put("misdelivered", traffic.misdelivered());
        long missing = results.stream()
                .mapToLong(flow -> flow.sent() - flow.delivered())
                .sum();
        dropped.put(
                "lost_on_link",
                missing - dropped.values().stream().mapToLong(Long::longValue).sum());
        dropped.values().removeIf(count -> count == 0);
        List<Event> events = timeline.events(0);
        Map<String, Long> foreseen = falls(prediction.timeline());
        long falseAlarms = falls(events).entrySet().stream()
                .mapToLong(each -> Math.max(0, each.getValue() - foreseen.getOrDefault(each.getKey(), 0L)))
                .sum();
        if (falseAlarms > 0) {
            warnings.add(
                    falseAlarms + " signals fell that did not in the emulator. Unless a link is lossy, this machine"
                            + " stalled: try a slower --bfd, as in 50ms:3.");
        }
        if (overruns > 0) {
            warnings.add("Full queues lost " + overruns + " frames. Send fewer probes.");
        }
        if (traffic.latestNs()
                > Math.max(
                        5 * MS, flows.stream().mapToLong(Flow::intervalNs).min().orElse(0))) {
            warnings.add("The sender fell up to " + traffic.latestNs() / MS
                    + " ms behind, so an outage may be off by as much.");
        }
        Summary measured = Summaries.of(results, dropped, timeline.firstDetectionMs());
        if (results.stream().anyMatch(flow -> flow.state() == FlowResult.State.UNKNOWN)) {
            warnings.add(
                    "Some flows were losing probes when the run ended, too briefly to judge. Give a longer --duration.");
        }
        return new WireResult(
                prediction.scenario(),
                measured,
                prediction.summary(),
                (int) falseAlarms,
                events,
                results,
                assumptions(),
                warnings);
    }

    private static Map<String, Long> falls(List<Event> events) {
        return events.stream()
                .filter(event -> event.event().equals("detected"))
                .collect(Collectors.groupingBy(event -> event.router() + "\n" + event.signal(), Collectors.counting()));
    }

    private List<String> assumptions() {
        List<String> sentences = new ArrayList<>(List.of(
                "Link delay and capacity are not reproduced: every link is a veth pair, and the prediction takes its delay as "
                        + VETH_DELAY_MS + " ms.",
                "The routers share one JVM and this machine's "
                        + Runtime.getRuntime().availableProcessors() + " processors.",
                "A silent cut or a loss is a kernel filter at the receiving end; lost_on_link counts what no router dropped.",
                flows.size() + " flows each send a probe every "
                        + Units.show(prediction.summary().resolutionMs()) + " ms."));
        if (faults.stream().anyMatch(fault -> fault.los() && fault.oneway())) {
            sentences.add("A veth loses its carrier at both ends, so a one-way loss of light is two-way here.");
        }
        if (prediction.timeline().stream().anyMatch(event -> event.event().equals("replanned"))) {
            sentences.add(
                    "The emulator computed new tables for a failure that the plan does not cover; these routers do not.");
        }
        return sentences;
    }

    private static Plan withShortLinks(Plan plan) {
        Function<Link.Direction, Link.Direction> shorten =
                way -> new Link.Direction(way.capacityBps(), VETH_DELAY_MS, way.weight());
        List<Link> links = plan.network().links().stream()
                .map(link -> link.withDirections(shorten.apply(link.forward()), shorten.apply(link.reverse())))
                .toList();
        Network network =
                new Network(plan.network().nodes(), links, plan.network().risks());
        return new Plan(
                plan.origin(),
                network,
                plan.demands(),
                plan.scenarios(),
                plan.unprotected(),
                plan.rejected(),
                plan.routers(),
                plan.services());
    }
}
