package dev.switchback.planner.verify;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.forwarding.group.ResilientPolicy;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.verdict.Judge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Walks a plan's own tables under every scenario, on all cores.
 *
 * <pre>{@code
 * Verification found = Verifier.of(plan).phase(Phase.LOCAL).verify();
 * }</pre>
 *
 * <p>Not thread-safe.
 */
public final class Verifier {
    private static final int MAX_FAULTS = 1000;

    private final Plan plan;
    private List<Scenario> scenarios;
    private Phase phase = Phase.SETTLED;
    private Devices devices;
    private Judge judge = Judge.LENIENT;
    private Map<String, List<Demand>> matrices = Map.of();
    private Budget budget = Budget.UNLIMITED;
    private @Nullable FlowModel model;

    private Verifier(Plan plan) {
        this.plan = plan;
        devices = Devices.IDEAL.withThoseOf(plan.network());
        this.scenarios = plan.scenarios().isEmpty() ? List.of(WalkedScenarios.INTACT) : plan.scenarios();
    }

    /** Starts with the plan's own scenarios, the settled phase, and ideal devices where a node has none of its own. */
    public static Verifier of(Plan plan) {
        return new Verifier(plan);
    }

    /**
     * Judges these scenarios in place of the plan's own.
     *
     * @throws IllegalArgumentException if there are none
     */
    public Verifier scenarios(List<Scenario> others) {
        if (others.isEmpty()) {
            throw new IllegalArgumentException("there are no scenarios to verify");
        }
        scenarios = List.copyOf(others);
        return this;
    }

    /** Judges this moment after each failure. */
    public Verifier phase(Phase moment) {
        phase = moment;
        model = null;
        return this;
    }

    /** Checks the limits of these devices, and counts with their buckets. */
    public Verifier devices(Devices hardware) {
        devices = hardware.withThoseOf(plan.network());
        model = null;
        return this;
    }

    /** Whether every loop and black hole fails the verification, declared or unplanned as it may be. */
    public Verifier strict(boolean everyFault) {
        judge = judge.withStrict(everyFault);
        return this;
    }

    /** Sets who decides {@link Verification#passed}, for example to limit the utilization. It replaces {@link #strict}. */
    public Verifier judge(Judge other) {
        judge = other;
        return this;
    }

    /**
     * Makes {@link #verify} judge the plan's tables under other traffic. Of several matrices, each scenario is judged by
     * its worst.
     *
     * @param byName the demands of each matrix, in the order of a series
     * @throws IllegalArgumentException if there is no matrix, or a demand is not between two routers of the plan
     */
    public Verifier demands(Map<String, List<Demand>> byName) {
        int nodes = plan.routers().size();
        if (byName.isEmpty()
                || byName.values().stream()
                        .flatMap(List::stream)
                        .anyMatch(demand -> Math.min(demand.source(), demand.target()) < 0
                                || Math.max(demand.source(), demand.target()) >= nodes)) {
            throw new IllegalArgumentException(
                    "give at least one matrix, of demands between nodes 0 to " + (nodes - 1));
        }
        matrices = new LinkedHashMap<>(byName);
        return this;
    }

    /** Receives a line every few seconds of a long run, from any thread. */
    public Verifier progress(Consumer<String> listener) {
        budget = new Budget(Long.MAX_VALUE, listener);
        return this;
    }

    /** The load of each arc in one scenario, in bit/s and by the number of the arc, by the planned weights. */
    public double[] loadsBps(Scenario scenario) {
        return model().outcome(scenario).offeredBps();
    }

    /** For each scenario in turn, the places in the plan of the demands that have a path and lose traffic to a black hole or a loop. */
    public List<List<Integer>> losses() {
        return eachOutcome(
                "verifying",
                outcome -> Stream.concat(outcome.losses.keySet().stream(), outcome.loops.keySet().stream())
                        .distinct()
                        .sorted()
                        .toList());
    }

    /** As {@link #losses}, but only the demands whose sole fault is a path with more hops than the TTL allows. */
    public List<List<Integer>> ttlLosses() {
        return eachOutcome(
                "checking the TTL",
                outcome -> outcome.losses.entrySet().stream()
                        .filter(loss -> loss.getValue().cause().equals(Walk.TTL_ENDS)
                                && !outcome.loops.containsKey(loss.getKey()))
                        .map(Map.Entry::getKey)
                        .toList());
    }

    /** The most labels that any packet has in any scenario. It costs less than {@link #verify}. */
    public int maxStackDepth() {
        return Collections.max(eachOutcome("verifying", outcome -> outcome.deepest));
    }

    /** Walks every scenario, on the common fork-join pool. A fault of the plan is reported, not thrown. */
    public Verification verify() {
        WalkedScenarios walked = walk();
        List<TableUse> tables = TableUse.of(plan, devices);
        List<Verification.LimitViolation> violations = new ArrayList<>();
        for (int node = 0; node < plan.routers().size(); node++) {
            violations.addAll(DeviceLimits.check(
                    plan, node, tables.get(node), devices.of(node).limits(), walked.hashDepths()[node]));
        }
        List<ScenarioCheck> checks = walked.checks();
        WalkSummary summary = WalkSummary.of(checks);
        return new Verification(
                judge.judge(() -> Verification.findings(violations, checks)).passed(),
                checks.size(),
                (int) checks.stream()
                        .filter(check -> check.has(Verification.Fault.LOOP))
                        .count(),
                (int) checks.stream()
                        .filter(check -> check.has(Verification.Fault.BLACK_HOLE))
                        .count(),
                walked.partitioned().cardinality(),
                checks.stream()
                        .mapToDouble(ScenarioCheck::deliveredFraction)
                        .min()
                        .orElse(1),
                walked.intactUtilization(),
                summary.worstUtilization(),
                Objects.requireNonNull(summary.worstUtilizationScenario()),
                walked.objective(),
                walked.installedObjective(),
                walked.deepest(),
                violations,
                faults(checks),
                assumptions(),
                checks,
                tables);
    }

    private <T> List<T> eachOutcome(String step, Function<ScenarioOutcome, T> figure) {
        FlowModel flows = model();
        AtomicInteger done = new AtomicInteger();
        return scenarios.parallelStream()
                .map(scenario -> {
                    budget.progress(step, done.incrementAndGet(), scenarios.size());
                    return figure.apply(flows.outcome(scenario));
                })
                .toList();
    }

    private WalkedScenarios walk() {
        AtomicLong done = new AtomicLong();
        long total = (long) scenarios.size() * Math.max(1, matrices.size());
        Runnable progress = () -> budget.progress("verifying", done.incrementAndGet(), total);
        return matrices.entrySet().stream()
                .map(matrix -> {
                    Plan loaded = OtherTraffic.on(plan, matrix.getValue());
                    return WalkedScenarios.of(
                            plan.network(),
                            new FlowModel(loaded, phase, devices),
                            new ScenarioChecker(loaded, devices, matrix.getKey(), true),
                            scenarios,
                            progress);
                })
                .reduce(WalkedScenarios::worse)
                .orElseGet(() -> WalkedScenarios.of(
                        plan.network(), model(), new ScenarioChecker(plan, devices, null, true), scenarios, progress));
    }

    private List<Verification.Fault> faults(List<ScenarioCheck> checks) {
        return checks.stream()
                .flatMap(check -> check.faults().stream())
                .filter(fault -> judge.strict() || !fault.kind().equals(Verification.Fault.STRANDED_LOOP))
                .map(fault -> judge.strict() ? fault.asFatal() : fault)
                .sorted(Comparator.comparing((Verification.Fault fault) -> !fault.fatal())
                        .thenComparing(fault -> fault.kind().equals(Verification.Fault.STRANDED_LOOP)))
                .limit(MAX_FAULTS)
                .toList();
    }

    private List<String> assumptions() {
        return plan.routers().stream()
                .flatMap(tables -> tables.groups().stream())
                .map(Group::policy)
                .filter(policy -> policy != null && !policy.equals(ResilientPolicy.NAME))
                .distinct()
                .map(policy ->
                        "Groups with the policy " + Spelling.quote(policy) + " are judged by the standard rules.")
                .toList();
    }

    private FlowModel model() {
        if (model == null) {
            model = new FlowModel(plan, phase, devices);
        }
        return model;
    }
}
