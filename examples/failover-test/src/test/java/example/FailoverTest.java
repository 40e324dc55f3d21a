package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import org.junit.jupiter.api.Test;

class FailoverTest {
    private static final String LINKS = """
            source,target,capacity,delay
            Oslo,Bergen,100G,2.4ms
            Bergen,Trondheim,100G,3.5ms
            Trondheim,Oslo,100G,2.5ms
            """;

    // For your own network: NetworkFiles.of(path), or PlanFile.read(path) for a plan that is made already.
    private final Plan plan = Planner.plan(
            "facility", NetworkFiles.ofText("links.csv", LINKS).read().problem("links"));

    @Test
    void aSilentCutHealsWithin50Ms() {
        Summary cut = Emulation.of(plan).fail("Oslo:Bergen@200ms").run().summary();

        assertEquals(0, cut.unrecoveredDemands());
        assertTrue(cut.worstOutageMs() > 20 && cut.worstOutageMs() < 50, cut.toString());
    }

    @Test
    void withFastBfdEveryCutHealsWithin20Ms() {
        Settings fast = Settings.builder().bfd(3_300_000, 3).build();
        SweepResult all = Sweep.of(Emulation.of(plan).settings(fast)).run();

        assertTrue(all.recoversWithin(20), all.worst().toString());
    }
}
