package dev.switchback.testbed.internal.verdict;

import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.internal.DefaultPolicy;
import dev.switchback.planner.scheme.Replanner;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.planner.verify.ScenarioWalker;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks a plan's tables in each state that a run's faults and repairs bring about. Safe for any thread. */
public final class TableWalks {
    private final Plan plan;
    private final Devices devices;
    private final IntFunction<String> policy;
    private final Supplier<Optional<Replanner>> replanner;
    private @Nullable ScenarioWalker walker;

    /** Nothing is walked until it is asked for. */
    public TableWalks(Plan plan, Devices devices, IntFunction<String> policy, Supplier<Optional<Replanner>> replanner) {
        this.policy = policy;
        this.plan = plan;
        this.devices = devices;
        this.replanner = replanner;
    }

    /** The walks of a plan whose scheme, if it is on the class path, may compute tables for unplanned failures. */
    public static TableWalks of(Plan plan, Devices devices, IntFunction<String> policy) {
        Optional<Replanner> found = Schemes.find(plan.origin().scheme()).flatMap(scheme -> scheme.replanner(plan));
        return new TableWalks(plan, devices, policy, () -> found);
    }

    public Plan plan() {
        return plan;
    }

    /** The checks of a whole run, which starts with nothing down. The faults are in order, with their actual times. */
    public List<ScenarioCheck> ofRun(String scenario, List<Fault> faults) {
        List<ScenarioCheck> checks = new ArrayList<>(afterFaults(scenario, faults, loadsBps -> {}));
        if (!faults.isEmpty() && faults.get(0).timeNs() > 0) {
            checks.add(
                    0,
                    check(scenario, new FaultState(plan.network()), loadsBps -> {})
                            .lasting(faults.get(0).timeNs() / 1e6));
        }
        return checks;
    }

    /**
     * The checks from the first fault on, or of the intact network if there is none.
     *
     * @param loadsBps gets each state's load on every arc
     */
    public List<ScenarioCheck> afterFaults(String scenario, List<Fault> faults, Consumer<double[]> loadsBps) {
        FaultState state = new FaultState(plan.network());
        List<ScenarioCheck> checks = new ArrayList<>();
        for (int i = 0; i < faults.size(); i++) {
            state.apply(faults.get(i));
            long lastsNs = i + 1 < faults.size()
                    ? faults.get(i + 1).timeNs() - faults.get(i).timeNs()
                    : 0;
            if (lastsNs > 0) {
                checks.add(check(scenario, state, loadsBps).lasting(lastsNs / 1e6));
            }
        }
        checks.add(check(scenario, state, loadsBps));
        return checks;
    }

    /** Every arc's load with nothing down, and then in each state that the faults bring about. */
    public List<List<Double>> loadsBps(List<Fault> faults) {
        List<List<Double>> states = new ArrayList<>();
        for (List<Fault> some : List.of(List.<Fault>of(), faults)) {
            afterFaults(
                    "loads",
                    some,
                    loadsBps -> states.add(Arrays.stream(loadsBps).boxed().toList()));
        }
        return states;
    }

    private ScenarioCheck check(String name, FaultState state, Consumer<double[]> loadsBps) {
        Network network = plan.network();
        BitSet darkArcs = new BitSet();
        BitSet sparedArcs = new BitSet();
        List<Integer> links = new ArrayList<>();
        for (int arc = 0; arc < network.arcCount(); arc++) {
            if (state.loss(arc) == 1) {
                links.add(Network.linkOf(arc));
                darkArcs.set(arc, state.isDark(arc));
                sparedArcs.set(Network.opposite(arc), state.loss(Network.opposite(arc)) < 1);
            }
        }
        Scenario scenario = new Scenario(
                name,
                1,
                links,
                IntStream.range(0, network.nodes().size())
                        .filter(state::isDead)
                        .boxed()
                        .toList(),
                IntStream.range(0, network.links().size())
                        .boxed()
                        .flatMap(link -> state.cutMembers(link).size()
                                        < network.links().get(link).members()
                                ? state.cutMembers(link).stream()
                                : Stream.empty())
                        .toList());
        return replanned(scenario).orElseGet(this::walker).check(scenario, darkArcs, sparedArcs, loadsBps);
    }

    /** The tables that the routers compute once they know of a failure that the plan does not cover. */
    private Optional<ScenarioWalker> replanned(Scenario scenario) {
        Optional<Replanner> scheme = scenario.links().isEmpty() ? Optional.empty() : replanner.get();
        if (scheme.isEmpty()) {
            return Optional.empty();
        }
        Set<Integer> dead = new TreeSet<>(scenario.links());
        List<RouterTables> routers = IntStream.range(0, plan.routers().size())
                .mapToObj(node ->
                        scheme.get().tablesFor(node, dead).orElse(plan.routers().get(node)))
                .toList();
        return routers.equals(plan.routers())
                ? Optional.empty()
                : Optional.of(new ScenarioWalker(DefaultPolicy.appliedTo(plan.withRouters(routers), policy), devices));
    }

    private synchronized ScenarioWalker walker() {
        if (walker == null) {
            walker = new ScenarioWalker(DefaultPolicy.appliedTo(plan, policy), devices);
        }
        return walker;
    }
}
