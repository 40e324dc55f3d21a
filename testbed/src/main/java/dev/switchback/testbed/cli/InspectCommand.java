package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.planner.format.Inspection;
import dev.switchback.planner.format.NetworkInput;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code inspect}: says what was read and what was assumed. */
@AutoService(Subcommand.class)
@Command(
        name = "inspect",
        description = "Print what a network's files hold, and what is assumed where they are silent.",
        footer = {
            "%nExamples:",
            "  switchback inspect examples/spreadsheet/links.csv --demands examples/spreadsheet/demands.csv",
            "  switchback inspect Geant2012.graphml --links"
        })
public final class InspectCommand implements Subcommand {
    @Mixin
    NetworkOptions network;

    @Option(names = "--links", description = "List each link with its id, capacity, delay and weight.")
    boolean listLinks;

    @Mixin
    Output output;

    /** The figures, and with {@code --links} the list beside them. */
    record Listing(
            @com.fasterxml.jackson.annotation.JsonUnwrapped Inspection figures,
            List<Link> linkList,
            List<Node> nodeList) {}

    @Override
    public Integer call() {
        NetworkInput input = network.read();
        Inspection figures = Inspection.of(input, output::note);
        Network read = input.network();
        output.print(listLinks ? new Listing(figures, read.links(), read.nodes()) : figures, out -> {
            printFigures(figures, out);
            if (listLinks) {
                printLinks(read, out);
            }
        });
        return DONE;
    }

    private static void printFigures(Inspection figures, PrintWriter out) {
        new TextTable()
                .row("nodes", figures.nodes())
                .row("links", figures.links() + aside(figures.parallelLinks(), "parallel"))
                .row("connected", figures.connected() ? "yes" : "no: " + figures.parts() + " parts")
                .row(
                        "low-connectivity links",
                        figures.lowConnectivityLinks() + aside(figures.bridges(), "with no way round"))
                .row("risk groups", figures.risks())
                .row("demands", figures.demands() + aside(figures.unreachableDemands(), "with no path"))
                .row("total demand", Units.showRate(figures.totalDemandBps()))
                .row("ECMP peak utilization", Units.showPercent(figures.ecmpUtilization()))
                .print(out);
        out.println();
        out.println(figures.assumptions().isEmpty() ? "Nothing was assumed." : "Assumed:");
        figures.assumptions().forEach(assumption -> out.println("  " + assumption));
    }

    private static void printLinks(Network network, PrintWriter out) {
        TextTable table = new TextTable().row("id", "source", "target", "capacity", "delay (ms)", "weight");
        for (Link link : network.links()) {
            table.row(
                    link.id(),
                    network.nodeName(link.source()),
                    network.nodeName(link.target()),
                    bothWays(link, way -> Units.showRate(way.capacityBps())),
                    bothWays(link, way -> Units.show(way.delayMs())),
                    bothWays(
                            link,
                            way -> BigDecimal.valueOf(way.weight())
                                    .stripTrailingZeros()
                                    .toPlainString()));
        }
        out.println();
        table.print(out);
    }

    private static String bothWays(Link link, Function<Link.Direction, String> show) {
        String forward = show.apply(link.forward());
        String reverse = show.apply(link.reverse());
        return forward.equals(reverse) ? forward : forward + ", back " + reverse;
    }

    private static String aside(int count, String what) {
        return count == 0 ? "" : " (" + count + " " + what + ")";
    }
}
