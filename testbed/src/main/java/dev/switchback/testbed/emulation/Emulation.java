package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import dev.switchback.testbed.measure.Flow;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A plan's network, some faults, and the way to run them:
 *
 * <pre>{@code
 * Summary summary = Emulation.of(plan).fail("Denver:Chicago@200ms").run().summary();
 * assertTrue(summary.recoversWithin(50));
 * }</pre>
 *
 * <p>Immutable: each step returns a new emulation, and any number of threads may run one or those made from it. A run
 * uses only the calling thread, and stops with {@link java.util.concurrent.CancellationException} if that is
 * interrupted. Plugins are found on the context class loader of the thread that calls {@link #of}. Bad input throws
 * {@link InputException}.
 */
public final class Emulation {
    private final Shared shared;
    private final List<Fault> faults;
    private final Map<Integer, Path> captures;

    /** What emulations that differ only in their faults have in common. */
    private static final class Shared {
        final Plan plan;
        final Settings settings;
        final boolean worstCaseByDefault;
        final ClassLoader plugins;
        private @Nullable EmulationSetup setup;

        Shared(Plan plan, Settings settings, boolean worstCaseByDefault, ClassLoader plugins) {
            this.worstCaseByDefault = worstCaseByDefault;
            this.plan = plan;
            this.settings = settings.in(plan.network());
            this.plugins = plugins;
        }

        boolean worstCase() {
            return Objects.requireNonNullElse(settings.worstCase, worstCaseByDefault);
        }

        synchronized EmulationSetup setup() {
            if (setup == null) {
                setup = new EmulationSetup(plan, settings, worstCase(), settings.probeSettings.flows(plan), plugins);
            }
            return setup;
        }
    }

    private Emulation(Shared shared, List<Fault> faults, Map<Integer, Path> captures) {
        this.shared = shared;
        this.faults = faults;
        this.captures = captures;
    }

    /**
     * Returns an emulation of the intact network, with {@link Settings#DEFAULT}.
     *
     * @throws InputException if the plan is inconsistent
     */
    public static Emulation of(Plan plan) {
        plan.validate();
        return new Emulation(new Shared(plan, Settings.DEFAULT, false, RouterCode.plugins()), List.of(), Map.of());
    }

    /** Returns an emulation of the same faults under other settings. */
    public Emulation settings(Settings settings) {
        return new Emulation(
                new Shared(shared.plan, settings, shared.worstCaseByDefault, shared.plugins), faults, captures);
    }

    /** Returns an emulation that runs the worst case unless its settings turn that off, as those of a sweep do. */
    public Emulation worstCaseByDefault() {
        return new Emulation(new Shared(shared.plan, shared.settings, true, shared.plugins), faults, captures);
    }

    /** Whether {@link #run} constructs the worst case. */
    public boolean runsWorstCase() {
        return shared.worstCase();
    }

    /**
     * Returns an emulation with more faults. A fault is a silent cut, unless {@code /oneway}, {@code /los} or {@code
     * /loss=5%} follows its target. {@code /at=0.9} gives a cut its place, as a share of the way from the first end
     * named. It may end in a time from 0 to 1 h, as in {@code A:B/los@200ms}. With no time, it
     * happens as soon as every flow's first probe has crossed the network.
     *
     * @param targets each is {@code A:B}, {@code link=ID}, {@code node=X} or {@code risk=R}, with any such suffixes
     * @throws InputException if the network has no such target, or a suffix cannot be read
     */
    public Emulation fail(String... targets) {
        return with(Stream.of(targets)
                .map(target -> Faults.fail(shared.plan.network(), target))
                .toList());
    }

    /**
     * Returns an emulation with more repairs. Where a repair and a fault have the same time, the repair comes first.
     *
     * @param targets each is a target with its time, as in {@code A:B@600ms}
     * @throws InputException if the network has no such target, or the time is missing
     */
    public Emulation repair(String... targets) {
        return with(Stream.of(targets)
                .map(target -> Faults.repair(shared.plan.network(), target))
                .toList());
    }

    /**
     * Returns an emulation with the faults and repairs of a table, whose columns are {@code time}, {@code action}
     * ({@code fail} or {@code repair}) and {@code target}.
     *
     * @throws InputException if the file cannot be read, or has a bad row
     */
    public Emulation events(Path file) {
        return with(Faults.read(shared.plan.network(), file));
    }

    /**
     * Adds faults and repairs, such as those of another emulation's {@link #faults}.
     *
     * @throws IllegalArgumentException if one of them hits a link or a router that this network does not have
     */
    public Emulation with(List<Fault> more) {
        Network network = shared.plan.network();
        for (Fault fault : more) {
            if (fault.arcs().anyMatch(arc -> arc < 0 || arc >= network.arcCount())
                    || fault.target().nodes().stream()
                            .anyMatch(
                                    node -> node < 0 || node >= network.nodes().size())) {
                throw new IllegalArgumentException("the fault " + fault.text() + " belongs to another network");
            }
        }
        return new Emulation(
                shared, Stream.concat(faults.stream(), more.stream()).toList(), captures);
    }

    /**
     * Returns an emulation that also records one router, for {@code forward} to replay. A run writes the router's
     * inputs to {@code in/}, its outputs to {@code out/} and the changes of its signals to {@code events.csv}.
     *
     * @param node the router's name
     * @param folder where those go; it is created if it is missing
     * @throws InputException if the network has no such router
     */
    public Emulation capture(String node, Path folder) {
        Map<Integer, Path> more = new TreeMap<>(captures);
        more.put(shared.plan.network().findNode(node), folder);
        return new Emulation(shared, faults, more);
    }

    /** The plan that is emulated. */
    public Plan plan() {
        return shared.plan;
    }

    /** The settings in force. */
    public Settings settings() {
        return shared.settings;
    }

    /** The faults and repairs so far, in the order in which they were added. */
    public List<Fault> faults() {
        return faults;
    }

    /** The faults and repairs so far, as options of {@code emulate}, such as {@code --fail=A:B@200ms}. */
    public List<String> arguments() {
        return Faults.arguments(faults);
    }

    /** What the model takes for granted, as sentences; the first names the devices. */
    public List<String> assumptions() {
        return Assumptions.of(setup(), faults, !captures.isEmpty(), false);
    }

    /** Estimates the time and the memory that {@link #run} needs, without running anything. */
    public Forecast forecast() {
        return setup().forecaster.get().of(setup().timed(faults), !captures.isEmpty());
    }

    /**
     * Runs every trial, and the worst case if the settings ask for it, on the calling thread.
     *
     * @throws InputException if a repair finds nothing broken, a fault comes after the traffic has ended, a router's
     *     tables do not fit its device, or the run does not fit in memory
     */
    public Result run() {
        return run(false, line -> {});
    }

    /**
     * Runs every trial, and reports progress. The time left is known if the settings give a duration or several trials.
     *
     * @param progress gets a line every two seconds at most, on the calling thread
     */
    public Result run(Consumer<String> progress) {
        return run(false, progress);
    }

    /**
     * Lets the network settle after the faults, and then follows one packet through the engines. The plan need not have
     * a demand between the two routers.
     *
     * @param source the name of the ingress router
     * @param target the name of the egress router
     * @param trafficClass from 0 to 7
     * @param flow which flow's UDP ports the packet carries, from 0 to 9,999; for a demand, these are the flows of
     *     {@link #run}
     * @throws InputException if a router is unknown, the two are the same, or a number is out of range
     */
    public Trace trace(String source, String target, int trafficClass, int flow) {
        Network network = shared.plan.network();
        Demand demand = new Demand(network.findNode(source), network.findNode(target), 1, trafficClass);
        if (demand.source() == demand.target()
                || trafficClass < 0
                || trafficClass > 7
                || flow < 0
                || flow >= ProbeSettings.MAX_FLOWS_PER_DEMAND) {
            throw new InputException(
                    "there is no such packet to trace",
                    "Name two different nodes, a class from 0 to 7 and a flow from 0 to "
                            + (ProbeSettings.MAX_FLOWS_PER_DEMAND - 1));
        }
        ProbeSettings probeSettings = new ProbeSettings(
                flow + 1, ProbeSettings.DEFAULT.intervalNs(), 0, 0, shared.settings.probeSettings.seed(), 1);
        List<Flow> one = probeSettings.flows(0, demand).subList(flow, flow + 1);
        EmulationSetup setup = new EmulationSetup(shared.plan, shared.settings, false, one, shared.plugins);
        RunSpec spec = new RunSpec(setup.timed(faults), BfdPhase.RANDOM, 0);
        return RunSeries.traceAtEnd(setup, spec);
    }

    EmulationSetup setup() {
        return shared.setup();
    }

    /**
     * With {@code stepwise}, all routers advance one instant at a time. That is slower, and must give the same result.
     */
    MeasuredResult run(boolean stepwise, Consumer<String> progress) {
        try (SpareParts spares = new SpareParts()) {
            return run(spares, stepwise, progress);
        }
    }

    MeasuredResult run(SpareParts spares, boolean stepwise, Consumer<String> progress) {
        long neededMib = forecast().memoryBytes() >> 20;
        long heapMib = Runtime.getRuntime().maxMemory() >> 20;
        if (neededMib > heapMib) {
            throw new InputException(
                    "the run needs about " + neededMib + " MiB for "
                            + setup().flows.size() + " flows, and Java has " + heapMib,
                    "Lower --flows, pick some demands with --sample, send single probes less often, or raise -Xmx in SWITCHBACK_JAVA_OPTS");
        }
        return new RunSeries(setup(), spares, faults, captures, stepwise, progress).run();
    }
}
