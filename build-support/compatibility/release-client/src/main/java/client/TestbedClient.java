package client;

import static client.Client.expect;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.report.Report;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Plans, verifies, emulates, sweeps and reports a triangle whose links take 1 ms. */
final class TestbedClient {
    private static final String LINKS = "source,target,capacity,delay\nA,B,10G,1ms\nB,C,10G,1ms\nC,A,10G,1ms\n";

    private TestbedClient() {}

    static void run(Path folder) throws IOException {
        Scheme own = new Scheme() {
            @Override
            public String name() {
                return "own";
            }

            @Override
            public Solution solve(Problem problem) {
                return Schemes.named("facility").solve(problem);
            }
        };
        Problem problem = NetworkFiles.ofText("links.csv", LINKS).read().problem("links");
        PlanFile.write(Planner.plan(own, problem), folder.resolve("plan.json"));
        Plan plan = PlanFile.read(folder.resolve("plan.json"));
        Verification verification = Verifier.of(plan).verify();
        expect(true, verification.passed(), "whether the plan passes");
        expect(4, verification.scenarios(), "the scenarios, which are no cut and three cuts,");

        // By default BFD runs at 10 ms x 3, which detects a cut in 20 to 30 ms, and a probe leaves every 1 ms.
        Result result = Emulation.of(plan).fail("A:B@100ms").run();
        Summary cut = result.summary();
        expect(true, cut.worstOutageMs() >= 19 && cut.worstOutageMs() <= 36, "whether " + cut + " follows BFD");
        expect(1.0, cut.resolutionMs(), "the default probe interval");
        expect(6 * 4, cut.flows(), "the flows of six demands");
        expect(0, cut.unrecoveredDemands(), "the unrecovered demands");

        Settings fast = Settings.builder().bfd(3_300_000, 3).build();
        Sweep.of(Emulation.of(plan).settings(fast)).jobs(1).run(folder.resolve("sweep"));
        SweepResult sweep = SweepResult.read(folder.resolve("sweep"));
        expect(true, sweep.recoversWithin(20) && !sweep.recoversWithin(5), "whether " + sweep.worst() + " follows BFD");

        if (!Boolean.getBoolean("client.noReport")) {
            Report.of(result).title("A title of ours").write(folder.resolve("report.html"));
            expect(
                    true,
                    Files.readString(folder.resolve("report.html")).contains("A title of ours"),
                    "the title's presence");
        }
        try {
            Emulation.of(plan).fail("A:Z").run();
            throw new AssertionError("a link to an unknown router was accepted");
        } catch (InputException refused) {
            expect(true, refused.getMessage().contains("Z"), "whether the message names the router");
        }
    }
}
