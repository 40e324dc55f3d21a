package dev.switchback.testbed.sweep;

import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.EmulationRunner;
import dev.switchback.testbed.emulation.Forecast;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.internal.verdict.TableWalks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Emulates one scenario after another, each in a network of its own:
 *
 * <pre>{@code
 * SweepResult result = Sweep.of(Emulation.of(plan)).run();
 * }</pre>
 *
 * <p>Each step changes this sweep. Set it up and run it on one thread; it starts the others itself, and stops with
 * {@link java.util.concurrent.CancellationException} if that one is interrupted. Bad input throws {@link
 * InputException}.
 */
public final class Sweep {
    private static final int MAX_JOBS = 4096;
    private static final String WORST_CASE = "--worst-case";

    private final Emulation base;
    private final Set<String> captured = new TreeSet<>();
    private List<Scenario> scenarios;
    private String manner = "silent";
    private long failAtNs = Fault.ONCE_WARM;
    private OptionalLong repairAtNs = OptionalLong.empty();
    private int jobs = Runtime.getRuntime().availableProcessors();
    private int shard;
    private int shards = 1;
    private Budget budget = Budget.UNLIMITED;
    private List<String> replayCommand = List.of("switchback", "emulate", "PLAN");

    private @Nullable TableWalks walks;
    private Map.@Nullable Entry<SweepResult, WorstLoads> walkedLast;

    private Sweep(Emulation base) {
        this.base = base.runsWorstCase() ? base : base.worstCaseByDefault();
        scenarios = base.plan().scenarios();
    }

    /**
     * Returns a sweep of the plan's own scenarios. It uses the emulation's settings, and adds the emulation's faults to
     * every scenario. The worst case is on, unless the settings turn it off.
     */
    public static Sweep of(Emulation base) {
        return new Sweep(base);
    }

    /** Sweeps these scenarios in place of the plan's own. {@code Scenarios.parse} makes such a list. */
    public Sweep scenarios(List<Scenario> others) {
        scenarios = List.copyOf(others);
        return this;
    }

    /**
     * Sets how the scenarios' links fail.
     *
     * @param how {@code silent} (the default), {@code oneway}, {@code los}, or a loss as in {@code loss=5%}
     * @throws InputException for any other text
     */
    public Sweep manner(String how) {
        Faults.of(base.plan().network(), new Scenario("", 1, List.of(), List.of()), how, failAtNs);
        manner = how;
        return this;
    }

    /**
     * Sets when each scenario's faults happen, from 0 to 1 h after the traffic starts. By default they happen as soon
     * as every flow's first probe has crossed the network.
     */
    public Sweep failAtNs(long timeNs) {
        failAtNs = timeNs;
        return this;
    }

    /** Sets when each scenario's faults are repaired, up to 1 h after the traffic starts. By default they never are. */
    public Sweep repairAtNs(long timeNs) {
        repairAtNs = OptionalLong.of(timeNs);
        return this;
    }

    /**
     * Sets how many scenarios run at once. The default is one for each core. Fewer run if that many would not fit in
     * memory.
     *
     * @throws InputException unless the count is from 1 to 4,096
     */
    public Sweep jobs(int count) {
        if (count < 1 || count > MAX_JOBS) {
            throw new InputException("there cannot be " + count + " jobs", "Give 1 to " + MAX_JOBS);
        }
        jobs = count;
        return this;
    }

    /**
     * Runs only every {@code count}-th scenario, starting at {@code index}.
     *
     * @throws InputException unless the index is from 0 to {@code count - 1}
     */
    public Sweep shard(int index, int count) {
        if (index < 0 || index >= count) {
            throw new InputException("there is no shard " + index + " of " + count, "Count from 0, as in 0/4 to 3/4");
        }
        shard = index;
        shards = count;
        return this;
    }

    /**
     * Sets the time after which no further scenario starts, and the listener that gets progress from the sweep's
     * threads.
     */
    public Sweep budget(Budget limit) {
        budget = limit;
        return this;
    }

    /**
     * Records this router in every scenario, as {@link Emulation#capture} does. Only {@link #run(Path)} records.
     *
     * @throws InputException if the network has no such router
     */
    public Sweep capture(String node) {
        Network network = base.plan().network();
        captured.add(network.nodeName(network.findNode(node)));
        return this;
    }

    /**
     * Sets the words of an {@code emulate} command. Each row's faults are added to them, to make the row's replay
     * command in {@code scenarios.csv}.
     */
    public Sweep replayCommand(List<String> words) {
        replayCommand = List.copyOf(words);
        return this;
    }

    /**
     * Returns the emulation of one scenario. Run it for the details that its row leaves out.
     *
     * @throws IndexOutOfBoundsException unless the index is that of a scenario, from 0
     */
    public Emulation emulation(int index) {
        List<Fault> faults = Faults.of(base.plan().network(), scenarios.get(index), manner, failAtNs);
        Stream<Fault> repairs =
                repairAtNs.stream().boxed().flatMap(timeNs -> faults.stream().map(fault -> fault.repairedAt(timeNs)));
        return base.with(faults).with(repairs.toList());
    }

    /** Estimates the time and the memory that this shard needs, with its jobs running side by side. */
    public Forecast forecast() {
        Forecast one = forecastOfOne();
        double count = Math.ceil((double) scenarios.size() / shards);
        int threads = (int) Math.max(1, Math.min(count, threads(one)));
        int cores = Math.min(threads, Runtime.getRuntime().availableProcessors());
        return new Forecast(one.enginePasses() * count, one.seconds() * count / cores, one.memoryBytes() * threads);
    }

    /**
     * Runs the scenarios in memory, and returns when they are done or the budget has expired.
     *
     * @throws InputException if a scenario cannot be emulated, as for {@link Emulation#run()}
     */
    public SweepResult run() {
        Map<Integer, ScenarioResult> rows = new ConcurrentSkipListMap<>();
        WorstLoads loads = new WorstLoads(walks());
        each(
                index -> true,
                (runner, index) -> rows.put(
                        index, row(index, runner.run(emulation(index)), loadsBps -> loads.add(index, loadsBps))));
        SweepResult result = new SweepResult(scenarios.size(), List.copyOf(rows.values()), assumptions());
        walkedLast = Map.entry(result, loads);
        return result;
    }

    /**
     * Runs the scenarios that a folder does not hold yet, and stores each as it finishes. Once the folder holds them all,
     * from this run or from other shards, it writes {@code scenarios.csv}, {@code flows.csv} and {@code link-loads.csv}.
     * The rows of a folder from an earlier version are set aside in it and run again, and the listener is told.
     *
     * @throws InputException if the folder is of another plan, other scenarios or other settings
     */
    public SweepResult run(Path folder) {
        SweepFolder store = claim(folder);
        WorstLoads loads = new WorstLoads(walks());
        each(index -> store.row(index).isEmpty(), (runner, index) -> {
            Emulation emulation = emulation(index);
            for (String node : captured) {
                emulation = emulation.capture(node, store.captureFolder(index).resolve(FileNames.safe(node)));
            }
            Result result = runner.run(emulation);
            store.store(row(index, result, loadsBps -> loads.add(index, loadsBps)), result);
        });
        SweepResult result = store.result();
        walkedLast = Map.entry(result, loads);
        if (result.complete()) {
            store.merge(result, replayWords(), base.plan().network(), loads.over(result.rows()));
        }
        return result;
    }

    /**
     * Returns the load on each direction of each link, by walking the tables in the scenarios that are done.
     *
     * @param result of this sweep
     */
    public List<LinkLoad> linkLoads(SweepResult result) {
        Map.Entry<SweepResult, WorstLoads> last = walkedLast;
        return (last != null && last.getKey().equals(result) ? last.getValue() : new WorstLoads(walks()))
                .over(result.rows());
    }

    private List<String> replayWords() {
        boolean unsaid = base.runsWorstCase() && !replayCommand.contains(WORST_CASE);
        return unsaid
                ? Stream.concat(replayCommand.stream(), Stream.of(WORST_CASE)).toList()
                : replayCommand;
    }

    private synchronized TableWalks walks() {
        if (walks == null) {
            walks = TableWalks.of(base.plan(), base.settings().devices(), base.settings()::policy);
        }
        return walks;
    }

    private SweepFolder claim(Path folder) {
        // The worst case is the default here, so asking for it makes no other sweep.
        String settings = base.settings().toString().replaceFirst(" worst-case=true$", "");
        List<String> options = new ArrayList<>(List.of(settings, manner, Long.toString(failAtNs)));
        repairAtNs.ifPresent(timeNs -> options.add("repair-at " + timeNs));
        base.faults().forEach(fault -> options.add((fault.repair() ? "repair " : "fail ") + fault.text()));
        captured.forEach(node -> options.add("capture " + node));
        return SweepFolder.claim(
                folder,
                Fingerprints.of(base.plan(), scenarios, options),
                scenarios.size(),
                assumptions(),
                budget.listener());
    }

    private void each(IntPredicate wanted, ObjIntConsumer<EmulationRunner> action) {
        int[] todo = IntStream.range(0, scenarios.size())
                .filter(index -> index % shards == shard && wanted.test(index))
                .toArray();
        if (todo.length == 0 || budget.expired()) {
            return;
        }
        AtomicInteger done = new AtomicInteger();
        // The pace is taken from the first scenario that finishes, which also builds the routers and traces the flows.
        ParallelTasks.run(todo, Math.min(todo.length, threads(forecastOfOne())), (runner, index) -> {
            if (!budget.expired()) {
                action.accept(runner, index);
                budget.progress("Scenarios", done.incrementAndGet(), todo.length);
            }
        });
    }

    private ScenarioResult row(int index, Result result, Consumer<double[]> loadsBps) {
        return ScenarioResult.of(index, scenarios.get(index).name(), result, walks(), loadsBps);
    }

    private Forecast forecastOfOne() {
        return (scenarios.isEmpty() ? base : emulation(scenarios.size() - 1)).forecast();
    }

    /** Half of the memory is left for the plan and for what the forecast misses. */
    private int threads(Forecast one) {
        return (int) Math.max(1, Math.min(jobs, Runtime.getRuntime().maxMemory() / 2 / Math.max(1, one.memoryBytes())));
    }

    private List<String> assumptions() {
        List<String> sentences = new ArrayList<>(base.assumptions());
        sentences.add("The manner of each scenario's faults is " + manner + ".");
        return sentences;
    }
}
