package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.demo.Demo;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.Stack;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterPreprocessor;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The {@code demo} command. */
@AutoService(Subcommand.class)
@Command(
        name = "demo",
        description = {
            "Plan a built-in backbone, cut its busiest link, and show the failover.",
            "Unless --bfd is given, it runs with --bfd " + DemoCommand.BFD + "."
        },
        preprocessor = DemoCommand.FastBfd.class,
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  switchback demo",
            "  switchback demo --scheme facility --bfd 10ms:3",
            "  switchback demo --fail node=Frankfurt@200ms -o demo"
        })
public final class DemoCommand implements Subcommand {
    static final String BFD = "3.3ms:3";
    private static final int FLOWS_SHOWN = 2;

    @Option(names = "--scheme", paramLabel = "S", description = "How to protect it. Default: state-independent.")
    String scheme = "state-independent";

    @Mixin
    SingleRun run;

    @Mixin
    Output output;

    /** Adds the demo's timers as if they were typed, so that every command that replays the run has them too. */
    static final class FastBfd implements IParameterPreprocessor {
        @Override
        public boolean preprocess(Stack<String> args, CommandSpec command, ArgSpec option, Map<String, Object> info) {
            if (args.stream().noneMatch(arg -> arg.equals("--bfd") || arg.startsWith("--bfd="))) {
                args.push("--bfd=" + BFD);
            }
            return false;
        }
    }

    @Override
    public Integer call() {
        Plan plan = Demo.plan(scheme);
        Emulation emulation = run.emulation(plan);
        if (emulation.faults().stream().allMatch(Fault::repair)) {
            emulation = emulation.fail(Demo.busiestLink(plan) + "@200ms");
        }
        Path planFile = (run.folder == null ? Path.of("") : run.folder).resolve("plan.json");
        if (run.folder != null) {
            PlanFile.write(plan, planFile);
        }
        run.report.forDemo(scheme);
        return run.run(emulation, planFile, output, (result, out) -> print(plan, result, out));
    }

    private void print(Plan plan, Result result, PrintWriter out) {
        Network network = plan.network();
        out.println("Planned a backbone of " + network.nodes().size() + " routers, "
                + network.links().size() + " links and " + plan.demands().size() + " demands with the " + scheme
                + " scheme.");
        out.println("Sent " + result.summary().flows() + " flows through one forwarding engine per router for "
                + ResultText.ms(result.durationMs()) + " of virtual time, and failed " + result.scenario() + ".");
        result.assumptions().stream().limit(2).forEach(out::println);
        new ResultText(result, out).print(FLOWS_SHOWN);
        out.println();
        out.println("Next: 'switchback demo -o demo' saves the plan, and");
        out.println("'switchback sweep demo/plan.json --bfd " + BFD + " -o all' cuts every link.");
    }
}
