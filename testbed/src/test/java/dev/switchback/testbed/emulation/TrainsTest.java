package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Plan;
import dev.switchback.testbed.fault.Fault;
import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Trains against the run that sends every probe by itself. */
class TrainsTest {
    static LongStream seeds() {
        return RandomCase.seeds(2);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void giveWhatEveryProbeGives(long seed) {
        RandomCase random = new RandomCase(seed).withFaults();
        Settings.Builder settings = random.settings().worstCase(seed % 4 == 0).revertive(seed % 7 != 0);
        if (seed % 5 == 0) {
            long lastNs = random.faults.stream().mapToLong(Fault::timeNs).reduce(80 * MS, Math::max);
            settings.durationNs(lastNs + 1 + seed * 7_300_001 % (60 * MS)).probeIntervalNs(700_001);
        }

        assertSame(
                random.emulation(settings).run(),
                random.emulation(settings.everyProbe(true)).run(),
                random);
    }

    @Test
    void areTheSameAmongSleepingRoutersThatEarlierRunsHaveUsed() {
        Plan plan = Plans.abilene("ti-lfa");
        Settings.Builder settings =
                Settings.builder().flowsPerDemand(1).trials(2).worstCase(true);
        Emulation base = Emulation.of(plan).settings(settings.build());
        Settings everyProbe = settings.everyProbe(true).build();

        try (EmulationRunner runner = new EmulationRunner()) {
            for (Emulation emulation : List.of(
                    base.fail("node=Denver/los@40ms").repair("node=Denver@200ms"),
                    base.fail("Houston:Atlanta/oneway", "Chicago:NewYork@70ms"),
                    base)) {
                assertSame(runner.run(emulation), emulation.settings(everyProbe).run(), emulation.arguments());
            }
        }
    }

    @Test
    void followALinkThatFlapsUnderThem() {
        Emulation flapping = Emulation.of(Plans.abilene("ti-lfa"));
        for (int flap = 0; flap < 50; flap++) {
            flapping = flapping.fail("Denver:KansasCity/los@" + (50 + 7 * flap) + "ms")
                    .repair("Denver:KansasCity@" + (53 + 7 * flap) + "ms");
        }
        Settings.Builder settings = Settings.builder().flowsPerDemand(1);

        assertSame(
                flapping.settings(settings.build()).run(),
                flapping.settings(settings.everyProbe(true).build()).run(),
                "flaps");
    }

    @Test
    void costNoMoreWhenProbesAreDenser() {
        Emulation cut = Emulation.of(Plans.abilene("facility")).fail("Denver:KansasCity@50ms");
        Settings.Builder settings = Settings.builder().durationNs(200 * MS);
        MeasuredResult sparse = cut.settings(settings.build()).run(false, line -> {});
        MeasuredResult dense =
                cut.settings(settings.probeIntervalNs(MS / 100).build()).run(false, line -> {});

        assertThat(dense.summary().sent()).isEqualTo(110 * 4 * 200 * 100);
        assertThat(dense.work().enginePasses()).isEqualTo(sparse.work().enginePasses());
    }

    @Test
    void routersDoTheSameWhicheverFlowsAreSent() {
        Emulation lossy = Emulation.of(Plans.abilene("ecmp")).fail("Denver:KansasCity/loss=60%", "Houston:Atlanta");
        Settings.Builder settings = Settings.builder().durationNs(300 * MS);
        Result few = lossy.settings(settings.sampledDemands(1).build()).run();
        Result many = lossy.settings(settings.sampledDemands(40).build()).run();

        assertThat(few.timeline())
                .isEqualTo(many.timeline())
                .anyMatch(event ->
                        event.event().equals("detected") && event.target().contains("Denver"));
        assertThat(many.flows()).containsAll(few.flows());
        assertThat(few.assumptions()).anyMatch(sentence -> sentence.startsWith("Probes are sent one by one"));
    }

    static void assertSame(Result trains, Result probes, Object what) {
        List<Function<Result, Object>> parts = List.of(
                Result::timeline,
                Result::flows,
                Result::summary,
                Result::digest,
                Result::faults,
                Result::durationMs,
                Result::delivery,
                Result::trials,
                Result::outageParts,
                Result::snapshots,
                Result::packetHops,
                Result::perPacket,
                Result::worstBfdShare,
                Result::assumptions,
                Result::warnings);
        parts.forEach(part -> assertThat(part.apply(trains))
                .as("part %d of %s", parts.indexOf(part), what)
                .isEqualTo(part.apply(probes)));
    }
}
