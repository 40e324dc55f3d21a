package dev.switchback.testbed.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.internal.Components;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.Sweep;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold of any network, scheme and sequence of faults, so that a pass can be believed. */
class VerdictPropertiesTest {
    private static final double TWO_PROBES_MS = 2;

    static LongStream seeds() {
        return RandomCase.seeds(1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noRandomTrialExceedsTheWorstCase(long seed) {
        RandomCase random = new RandomCase(seed).withFaults();
        Result worst = random.emulation(random.settings().worstCase(true)).run();
        Random places = new Random(seed);

        for (int trial = 0; trial < 4; trial++) {
            List<Fault> placed = random.faults.stream()
                    .map(fault ->
                            fault.places().isEmpty() && fault.target().nodes().isEmpty()
                                    ? fault.placed(List.of(places.nextDouble()))
                                    : fault)
                    .toList();
            Summary trials = Emulation.of(random.plan)
                    .settings(random.settings().trials(3).seed(seed + trial).build())
                    .with(placed)
                    .run()
                    .summary();
            if (worst.warnings().stream().noneMatch(warning -> warning.contains("race with BFD"))
                    || Boolean.getBoolean("races")) {
                assertThat(trials.worstOutageMs())
                        .as("%s, trial %s %s", random, trial, Faults.arguments(placed))
                        .isLessThanOrEqualTo(worst.summary().worstOutageMs() + TWO_PROBES_MS);
            }
            assertThat(trials.unrecoveredDemands())
                    .as("%s", random)
                    .isLessThanOrEqualTo(worst.summary().unrecoveredDemands());
        }
        assertThat(worst.outageParts().map(OutageParts::totalMs).orElse(0.0))
                .as("%s", random)
                .isCloseTo(worst.summary().worstOutageMs(), within(TWO_PROBES_MS));
        assertThat(Emulation.of(random.plan)
                        .settings(random.settings().worstCase(true).build())
                        .with(worst.faults())
                        .run()
                        .digest())
                .as("the replay of %s", random)
                .isEqualTo(worst.digest());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theVerifierAndThePacketsAgreeOnWhatIsLost(long seed) {
        RandomCase random = new RandomCase(seed);
        Plan plan = random.plan;
        Sweep sweep = Sweep.of(random.emulation(random.settings().flowsPerDemand(1)));
        List<List<Integer>> losses = Verifier.of(plan).losses();

        try (EmulationRunner runner = new EmulationRunner()) {
            for (int scenario = 0; scenario < plan.scenarios().size(); scenario++) {
                assertThat(runner.run(sweep.emulation(scenario)).affectedFlows().stream()
                                .filter(flow -> flow.state() == FlowResult.State.UNRECOVERED)
                                .map(flow -> flow.flow().demand())
                                .distinct())
                        .as("%s, %s", random, plan.scenarios().get(scenario).name())
                        .containsExactlyElementsOf(losses.get(scenario));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aLaterFaultNeverTurnsAFailureIntoAPass(long seed) {
        RandomCase random = new RandomCase(seed).withFaults();
        Emulation emulation = random.emulation(random.settings());
        Result first = emulation.run();
        Optional<FlowResult> worst = first.affectedFlows().stream().max(FlowResult.SEVERITY);
        boolean unrecovered = first.summary().unrecoveredDemands() > 0;
        double targetMs = unrecovered ? 100 : first.summary().worstOutageMs() - 1;
        if (targetMs <= 0) {
            return;
        }
        Flow flow = worst.orElseThrow().flow();
        // By then the receiver has waited for longer than the target, even over the longest detour.
        String time = "@" + (Math.round(first.durationMs()) + 200) + "ms";
        Network network = random.plan.network();
        String[] isolation = IntStream.range(0, network.degree(flow.target()))
                .mapToObj(i -> network.linkName(Network.linkOf(network.arcOut(flow.target(), i))) + time)
                .toArray(String[]::new);

        for (Emulation longer : List.of(
                emulation.fail("node=" + network.nodeName(flow.source()) + time),
                emulation.fail("node=" + network.nodeName(flow.target()) + time),
                emulation.fail(isolation),
                emulation.fail(random.link() + time))) {
            assertThat(longer.run().summary().recoversWithin(targetMs))
                    .as("%s, then %s", random, longer.arguments())
                    .isFalse();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aPassMeansThatEveryDemandWithAPathWasCarried(long seed) {
        RandomCase random = new RandomCase(seed).withFaults();
        Emulation emulation =
                random.emulation(random.settings().flowsPerDemand(1).worstCase(true));
        Result result = emulation.run();
        Network network = random.plan.network();
        FaultState end = new FaultState(network);
        result.faults().forEach(end::apply);
        Components connected = new Components(network, end.cutLinks());

        // Many more flows, with other ports, stand for the real traffic.
        Set<Integer> carried = new HashSet<>();
        Set<Integer> lost = new HashSet<>();
        for (FlowResult flow : random.emulation(
                        random.settings().flowsPerDemand(40).seed(~seed))
                .run()
                .flows()) {
            (flow.state() == FlowResult.State.UNRECOVERED ? lost : carried)
                    .add(flow.flow().demand());
        }
        boolean allCarried = IntStream.range(0, random.plan.demands().size())
                .filter(id -> connected.joins(
                        random.plan.demands().get(id).source(),
                        random.plan.demands().get(id).target()))
                .allMatch(id -> carried.contains(id) && !lost.contains(id));

        assertThat(allCarried
                        || !Judge.LENIENT.withMaxOutageMs(60_000).judge(result).passed())
                .as("%s", random)
                .isTrue();
    }
}
