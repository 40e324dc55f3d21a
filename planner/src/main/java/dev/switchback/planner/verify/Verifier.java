package dev.switchback.planner.verify;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.scheme.Budget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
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
    private static final Scenario INTACT = new Scenario("intact", 1, List.of(), List.of());

    private final Plan plan;
    private List<Scenario> scenarios;
    private Phase phase = Phase.SETTLED;
    private Devices devices = Devices.IDEAL;
    private boolean strict;
    private Budget budget = Budget.UNLIMITED;
    private @Nullable FlowModel model;

    private Verifier(Plan plan) {
        this.plan = plan;
        this.scenarios = plan.scenarios().isEmpty() ? List.of(INTACT) : plan.scenarios();
    }

    /** Starts with the plan's own scenarios, the settled phase and ideal devices. */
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
        devices = hardware;
        model = null;
        return this;
    }

    /** Whether every loop and black hole fails the verification, declared or unplanned as it may be. */
    public Verifier strict(boolean everyFault) {
        strict = everyFault;
        return this;
    }

    /** Receives a line every few seconds of a long run, from any thread. */
    public Verifier progress(Consumer<String> listener) {
        budget = new Budget(Long.MAX_VALUE, listener);
        return this;
    }

    /** The load of each arc in one scenario, in bit/s and by the number of the arc, by the planned weights. */
    public double[] loadsBps(Scenario scenario) {
        return model().outcome(scenario).loadsBps;
    }

    /** For each scenario in turn, the places in the plan of the demands that have a path and lose traffic to a black hole or a loop. */
    public List<List<Integer>> losses() {
        FlowModel flows = model();
        return scenarios.parallelStream()
                .map(flows::outcome)
                .map(outcome -> Stream.concat(outcome.losses.keySet().stream(), outcome.loops.keySet().stream())
                        .distinct()
                        .sorted()
                        .toList())
                .toList();
    }

    /** Walks every scenario, on the common fork-join pool. A fault of the plan is reported, not thrown. */
    public Verification verify() {
        FlowModel flows = model();
        ScenarioJudge judge = new ScenarioJudge(plan, strict);
        AtomicInteger done = new AtomicInteger();
        AtomicIntegerArray hashDepths = new AtomicIntegerArray(plan.routers().size());
        List<ScenarioJudge.Verdict> verdicts = scenarios.parallelStream()
                .map(scenario -> {
                    ScenarioOutcome outcome = flows.outcome(scenario);
                    for (int node = 0; node < hashDepths.length(); node++) {
                        hashDepths.accumulateAndGet(node, outcome.hashDepths[node], Math::max);
                    }
                    budget.progress("verifying", done.incrementAndGet(), scenarios.size());
                    return judge.judge(scenario, outcome);
                })
                .toList();
        List<Verification.LimitViolation> violations = new ArrayList<>();
        for (int node = 0; node < hashDepths.length(); node++) {
            violations.addAll(DeviceLimits.check(
                    plan.network().nodeName(node),
                    plan.routers().get(node),
                    devices.of(node).limits(),
                    hashDepths.get(node)));
        }
        return summarize(verdicts, violations);
    }

    private Verification summarize(List<ScenarioJudge.Verdict> verdicts, List<Verification.LimitViolation> violations) {
        List<Verification.Fault> faults = verdicts.stream()
                .flatMap(verdict -> verdict.faults().stream())
                .sorted(Comparator.comparing(fault -> !fault.fatal()))
                .limit(MAX_FAULTS)
                .toList();
        ScenarioJudge.Verdict worst =
                Collections.max(verdicts, Comparator.comparingDouble(ScenarioJudge.Verdict::utilization));
        return new Verification(
                violations.isEmpty() && faults.stream().noneMatch(Verification.Fault::fatal),
                verdicts.size(),
                (int) verdicts.stream().filter(verdict -> verdict.has("loop")).count(),
                (int) verdicts.stream()
                        .filter(verdict -> verdict.has("blackhole"))
                        .count(),
                (int) verdicts.stream()
                        .filter(ScenarioJudge.Verdict::partitioned)
                        .count(),
                verdicts.stream()
                        .mapToDouble(ScenarioJudge.Verdict::deliveredFraction)
                        .min()
                        .orElse(1),
                Loads.peak(plan.network(), loadsBps(INTACT)),
                worst.utilization(),
                worst.scenario().name(),
                verdicts.stream()
                        .mapToDouble(verdict -> verdict.scenario().weight() * verdict.penalty())
                        .sum(),
                verdicts.stream()
                        .mapToDouble(verdict -> verdict.scenario().weight() * verdict.installedPenalty())
                        .sum(),
                verdicts.stream().mapToInt(ScenarioJudge.Verdict::deepest).max().orElse(0),
                violations,
                faults,
                assumptions());
    }

    private List<String> assumptions() {
        return plan.routers().stream()
                .flatMap(tables -> tables.groups().stream())
                .map(Group::policy)
                .filter(Objects::nonNull)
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
