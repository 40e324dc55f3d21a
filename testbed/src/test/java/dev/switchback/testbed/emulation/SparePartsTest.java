package dev.switchback.testbed.emulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Plan;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SparePartsTest {
    /** Otherwise a sweep could keep one old run for each router. */
    @Test
    void spareRoutersDoNotKeepTheRunThatUsedThem() {
        try (SpareParts parts = new SpareParts()) {
            WeakReference<Trains> trains = finishedRun(parts);
            System.gc();

            assertThat(trains.get()).isNull();
            try (var spare = parts.take(0)) {
                assertThat(spare).isNotNull();
            }
        }
    }

    private static WeakReference<Trains> finishedRun(SpareParts parts) {
        Plan plan = Plans.abilene("facility");
        Settings settings = Settings.builder().build();
        EmulationSetup setup =
                new EmulationSetup(plan, settings, false, settings.probeSettings.flows(plan), RouterCode.plugins());
        try (TrialRun run =
                new TrialRun(setup, new RunSpec(List.of(), BfdPhase.RANDOM, 0), parts, null, Map.of(), false)) {
            run.start(nowNs -> {});
            Trains trains = run.sendTrains(List.of());
            run.play();
            return new WeakReference<>(trains);
        }
    }
}
