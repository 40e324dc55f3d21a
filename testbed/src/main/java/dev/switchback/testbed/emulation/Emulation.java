package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.internal.meter.Damage;
import dev.switchback.testbed.internal.meter.Probing;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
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
        final ClassLoader plugins;
        private @Nullable Setup setup;

        Shared(Plan plan, Settings settings, ClassLoader plugins) {
            this.plan = plan;
            this.settings = settings;
            this.plugins = plugins;
        }

        synchronized Setup setup() {
            if (setup == null) {
                setup = new Setup(plan, settings, settings.probing.flows(plan), plugins);
            }
            return setup;
        }
    }

    private Emulation(Shared shared, List<Fault> faults, Map<Integer, Path> captures) {
        this.shared = shared;
        this.faults = faults;
        this.captures = captures;
    }

    /** The intact network with the default settings. */
    public static Emulation of(Plan plan) {
        plan.validate();
        return new Emulation(new Shared(plan, Settings.DEFAULT, Settings.plugins()), List.of(), Map.of());
    }

    /** The same faults under other settings. */
    public Emulation settings(Settings settings) {
        return new Emulation(new Shared(shared.plan, settings, shared.plugins), faults, captures);
    }

    /**
     * Adds faults. Each is a target: {@code A:B}, {@code link=ID}, {@code node=X} or {@code risk=R}. It is a silent cut,
     * unless {@code /oneway}, {@code /los} or {@code /loss=5%} follows. A time may end it, as in {@code A:B/los@200ms};
     * with none, it strikes as soon as every flow's first probe has crossed the network.
     */
    public Emulation fail(String... targets) {
        return with(Stream.of(targets)
                .map(target -> Faults.fail(shared.plan.network(), target))
                .toList());
    }

    /** Adds repairs, each with its time, as in {@code A:B@600ms}. At one instant, repairs come before faults. */
    public Emulation repair(String... targets) {
        return with(Stream.of(targets)
                .map(target -> Faults.repair(shared.plan.network(), target))
                .toList());
    }

    /** Adds the rows of a table with the columns {@code time}, {@code action} and {@code target}. */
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
     * Has a run write a router's inputs to {@code in/}, its outputs to {@code out/} and its signals' changes to {@code
     * events.csv} in a folder, as {@code forward} replays them.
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
        return Assumptions.of(shared.setup(), false);
    }

    /** What {@link #run} is likely to cost. */
    public Forecast forecast() {
        return Forecast.of(shared.setup(), faults);
    }

    /** Runs every trial. */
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
     * Lets the network settle after the faults, and then follows one packet through the engines. The two nodes need
     * have no demand.
     *
     * @param flow which flow's ports it carries, from 0; for a demand, these are the flows of {@link #run}
     */
    public Trace trace(String source, String target, int trafficClass, int flow) {
        Network network = shared.plan.network();
        Demand demand = new Demand(network.findNode(source), network.findNode(target), 1, trafficClass);
        if (demand.source() == demand.target()
                || trafficClass < 0
                || trafficClass > 7
                || flow < 0
                || flow >= Probing.MOST_FLOWS_PER_DEMAND) {
            throw new InputException(
                    "there is no such packet to trace",
                    "Name two different nodes, a class from 0 to 7 and a flow from 0 to "
                            + (Probing.MOST_FLOWS_PER_DEMAND - 1));
        }
        Probing probing = new Probing(flow + 1, Probing.DEFAULT.intervalNs(), 0, 0, shared.settings.probing.seed());
        List<Flow> one = probing.flows(0, demand).subList(flow, flow + 1);
        Setup setup = new Setup(shared.plan, shared.settings, one, shared.plugins);
        List<Snapshot> snapshots = trial(setup, 0, Map.of(), false, nowNs -> {}).snapshots();
        return snapshots.get(snapshots.size() - 1).traces().get(0);
    }

    /** Stepwise, all routers move one instant at a time, which changes the speed alone. */
    Measured run(boolean stepwise, Consumer<String> progress) {
        Setup setup = shared.setup();
        Budget budget = new Budget(Long.MAX_VALUE, progress);
        if (shared.settings.trials == 1) {
            long totalMs = Math.max(0, shared.settings.durationNs / 1_000_000);
            return trial(
                    setup,
                    0,
                    captures,
                    stepwise,
                    nowNs -> budget.progress("Milliseconds emulated", nowNs / 1_000_000, totalMs));
        }
        budget.progress("Trials", 0, shared.settings.trials);
        Measured severest = trial(setup, 0, Map.of(), stepwise, nowNs -> {});
        List<Result.Trial> trials = new ArrayList<>(severest.trials());
        Measured.Work work = severest.work();
        int severestTrial = 0;
        for (int trial = 1; trial < shared.settings.trials; trial++) {
            budget.progress("Trials", trial, shared.settings.trials);
            Measured result = trial(setup, trial, Map.of(), stepwise, nowNs -> {});
            trials.addAll(result.trials());
            work = Results.add(work, result.work());
            if (Summary.SEVERITY.compare(result.summary(), severest.summary()) > 0) {
                severest = result;
                severestTrial = trial;
            }
        }
        return Results.join(
                captures.isEmpty() ? severest : trial(setup, severestTrial, captures, stepwise, nowNs -> {}),
                trials,
                work);
    }

    private Measured trial(
            Setup setup, int trial, Map<Integer, Path> folders, boolean stepwise, LongConsumer progress) {
        List<Fault> ordered = Damage.inOrder(shared.plan.network(), faults);
        try (Run run = new Run(setup, trial, folders, stepwise)) {
            run.start(progress);
            long startNs = System.nanoTime();
            run.play(ordered);
            return Results.of(run, System.nanoTime() - startNs);
        }
    }
}
