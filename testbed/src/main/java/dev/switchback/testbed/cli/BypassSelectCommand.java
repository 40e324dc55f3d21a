package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.format.NetworkInput;
import dev.switchback.planner.interdomain.OfferFile;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.selection.BypassSelection;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code bypass select} command. */
@Command(
        name = "select",
        description = "Choose the cheapest offers for connectivity, and then more for utilization.",
        footer = {"%nExample:", "  switchback bypass select ours.csv --offers offers.csv --connectivity 3 -o chosen.csv"
        })
final class BypassSelectCommand implements Subcommand {
    @Mixin
    NetworkOptions network;

    @Option(names = "--offers", required = true, paramLabel = "FILE", description = "The offers to choose from.")
    Path offers;

    @Option(
            names = "--connectivity",
            paramLabel = "K",
            description = "How many failures it should take to separate a link's ends (3).")
    int connectivity = 3;

    @Option(
            names = "--target-utilization",
            paramLabel = "U",
            converter = Quantities.Ratio.class,
            description = "Add offers until no scenario loads a link above this.")
    @Nullable
    Double targetUtilization;

    @Option(
            names = "--failures",
            paramLabel = "LIST|FILE",
            description = "The scenarios for --target-utilization (links).")
    String failures = "links";

    @Option(
            names = "--envelope",
            paramLabel = "R",
            description = "The base routing's envelope for --target-utilization, as in 'plan'.")
    @Nullable
    String envelope;

    @Option(names = "--max-neighbors", paramLabel = "N", description = "The most neighbors to borrow from.")
    int maxNeighbors = Integer.MAX_VALUE;

    @Option(
            names = {"--min-capacity", "--min-bandwidth"},
            paramLabel = "RATE",
            converter = Quantities.RateBps.class,
            description = "Leave out offers with less capacity than this.")
    double minCapacityBps;

    @Option(
            names = "--max-delay",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Leave out offers with a longer delay than this.")
    long maxDelayNs = Long.MAX_VALUE;

    @Option(
            names = "--time-limit",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Stop adding offers after this long.")
    long timeLimitNs = Long.MAX_VALUE;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the chosen offers as CSV, for 'plan --offers'.")
    @Nullable
    Path file;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        network.checkOutput(file, offers);
        NetworkInput input = network.read();
        Problem problem = input.problem(failures)
                .withBudget(new Budget(timeLimitNs, output::note))
                .withOptions(envelope == null ? Map.of() : Map.of("envelope", envelope));
        BypassSelection selection = BypassSelection.of(problem, OfferFile.read(offers, input.network()))
                .prune(minCapacityBps, maxDelayNs / 1e6)
                .connectivity(connectivity)
                .maxNeighbors(maxNeighbors);
        if (targetUtilization != null) {
            selection.targetUtilization(targetUtilization);
        }
        BypassSelection.Result result = selection.select();
        if (file != null) {
            OfferFile.write(result.selected(), file);
        }
        if (!result.linksBelowTarget().isEmpty()) {
            output.note("warning: these offers leave "
                    + result.linksBelowTarget().size() + " links below a connectivity of " + connectivity + ", such as "
                    + result.linksBelowTarget().get(0));
        }
        if (Boolean.FALSE.equals(result.targetMet())) {
            output.note("warning: these offers do not bring the worst utilization down to the target");
        }
        output.print(result, out -> print(result, out));
        return DONE;
    }

    private static void print(BypassSelection.Result result, PrintWriter out) {
        BypassCommand.print(result.selected(), out);
        out.println();
        TextTable table = new TextTable()
                .row("Cost", result.cost())
                .row("Links that two cuts can separate", result.lowConnectivityLinks());
        if (result.worstUtilization() != null) {
            table.row("Utilization, at worst", Units.showPercent(result.worstUtilization()));
        }
        table.print(out);
    }
}
