package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.plan.BfdText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.planner.format.ColumnUse;
import dev.switchback.planner.format.Inspection;
import dev.switchback.planner.format.NetworkInput;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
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
    /** The destinations times the arcs that are routed unasked, which takes some seconds. */
    private static final long MAX_ROUTING_WORK = 100_000_000;

    @Mixin
    NetworkOptions network;

    @Option(names = "--links", description = "List each link with its id, capacity, delay, weight, members and risks.")
    boolean listLinks;

    @Option(names = "--ecmp", description = "Compute ECMP's peak utilization even where that takes minutes.")
    boolean alwaysRoute;

    @Mixin
    Output output;

    /** A node as {@code --links} lists it. */
    record ListedNode(
            String name,
            List<String> aliases,
            Node.@Nullable Location location,
            @Nullable String site,
            boolean transit,
            @Nullable String device) {}

    /** A link as {@code --links} lists it. One that is no bundle has one member. */
    record ListedLink(
            String id,
            int source,
            int target,
            Link.Direction forward,
            Link.Direction reverse,
            int members,
            int minLinks,
            List<String> risks,
            @Nullable String bfd,
            @Nullable String lan) {}

    @Override
    public Integer call() {
        NetworkInput input = network.read();
        Network read = input.network();
        long destinations =
                input.demands().stream().mapToInt(Demand::target).distinct().count();
        boolean routed = alwaysRoute || destinations * read.arcCount() <= MAX_ROUTING_WORK;
        Inspection figures = routed ? Inspection.of(input, output::note) : Inspection.withoutRouting(input);
        com.fasterxml.jackson.databind.node.ObjectNode result = JsonMappers.SNAKE_CASE.valueToTree(figures);
        if (!routed) {
            result.putNull("ecmp_utilization");
            output.note("ECMP's peak is left out, since routing to " + destinations
                    + " destinations takes long; --ecmp computes it");
        }
        List<ListedNode> nodes = nodes(read);
        List<ListedLink> links = links(read);
        result.put("bundles", links.stream().filter(link -> link.members() > 1).count());
        result.putPOJO(
                "no_transit",
                nodes.stream()
                        .filter(node -> !node.transit())
                        .map(ListedNode::name)
                        .toList());
        result.putPOJO("columns", input.columns());
        if (listLinks) {
            result.putPOJO("link_list", links).putPOJO("node_list", nodes);
        }
        output.print(result, out -> {
            printFigures(figures, links, nodes, out);
            printColumns(input.columns(), out);
            if (listLinks) {
                printLinks(read, links, out);
            }
        });
        return DONE;
    }

    private static List<ListedNode> nodes(Network network) {
        Map<Integer, Device> devices = Devices.IDEAL.withThoseOf(network).byNode();
        List<ListedNode> listed = new ArrayList<>();
        for (Node node : network.nodes()) {
            Device device = devices.get(listed.size());
            listed.add(new ListedNode(
                    node.name(),
                    node.aliases(),
                    node.location(),
                    node.site(),
                    !node.noTransit(),
                    device == null ? null : device.name()));
        }
        return listed;
    }

    private static List<ListedLink> links(Network network) {
        List<ListedLink> listed = network.links().stream()
                .map(link -> new ListedLink(
                        link.id(),
                        link.source(),
                        link.target(),
                        link.forward(),
                        link.reverse(),
                        Math.max(1, link.members()),
                        Math.max(1, link.minLinks()),
                        new ArrayList<>(),
                        link.bfd() == null ? null : BfdText.show(link.bfd()),
                        link.lan()))
                .toList();
        network.risks()
                .forEach(risk -> risk.members()
                        .forEach(member -> listed.get(member.link()).risks().add(risk.name())));
        return listed;
    }

    private static void printFigures(
            Inspection figures, List<ListedLink> links, List<ListedNode> nodes, PrintWriter out) {
        List<String> noTransit = nodes.stream()
                .filter(node -> !node.transit())
                .map(ListedNode::name)
                .toList();
        new TextTable()
                .row(
                        "nodes",
                        figures.nodes() + aside(noTransit.size(), "with no transit: " + String.join(", ", noTransit)))
                .row(
                        "links",
                        figures.links()
                                + aside(figures.parallelLinks(), "parallel")
                                + aside(
                                        links.stream()
                                                .filter(link -> link.members() > 1)
                                                .count(),
                                        "bundled"))
                .row("connected", figures.connected() ? "yes" : "no: " + figures.parts() + " parts")
                .row(
                        "low-connectivity links",
                        figures.lowConnectivityLinks() + aside(figures.bridges(), "with no way round"))
                .row("risk groups", figures.risks())
                .row("demands", figures.demands() + aside(figures.unreachableDemands(), "with no path"))
                .row("total demand", Units.showRate(figures.totalDemandBps()))
                .row(
                        "ECMP peak utilization",
                        Double.isNaN(figures.ecmpUtilization())
                                ? "not computed"
                                : Units.showPercent(figures.ecmpUtilization()))
                .print(out);
        out.println();
        out.println(figures.assumptions().isEmpty() ? "Nothing was assumed." : "Assumed:");
        figures.assumptions().forEach(assumption -> out.println("  " + assumption));
    }

    private static void printColumns(List<ColumnUse> columns, PrintWriter out) {
        columns.stream()
                .collect(Collectors.groupingBy(ColumnUse::file, LinkedHashMap::new, Collectors.toList()))
                .forEach((file, uses) -> {
                    out.println();
                    out.println("Read from " + file + " (--column corrects it):");
                    TextTable table = new TextTable();
                    uses.stream()
                            .filter(use -> use.column() != null)
                            .forEach(use -> table.row("  " + use.column(), Spelling.quote(use.heading())));
                    List<String> unread = uses.stream()
                            .filter(use -> use.column() == null)
                            .map(use -> Spelling.quote(use.heading()))
                            .toList();
                    if (!unread.isEmpty()) {
                        table.row("  not read", String.join(", ", unread));
                    }
                    table.print(out);
                });
    }

    private static void printLinks(Network network, List<ListedLink> links, PrintWriter out) {
        Map<String, Function<ListedLink, String>> columns = new LinkedHashMap<>();
        columns.put("id", ListedLink::id);
        columns.put("source", link -> network.nodeName(link.source()));
        columns.put("target", link -> network.nodeName(link.target()));
        columns.put("capacity", link -> bothWays(link, way -> Units.showRate(way.capacityBps())));
        columns.put("delay (ms)", link -> bothWays(link, way -> Units.show(way.delayMs())));
        columns.put(
                "weight",
                link -> bothWays(
                        link,
                        way -> BigDecimal.valueOf(way.weight())
                                .stripTrailingZeros()
                                .toPlainString()));
        columns.put("members", link -> link.members() == 1 ? "" : link.members() + ", needs " + link.minLinks());
        columns.put("bfd", link -> Objects.requireNonNullElse(link.bfd(), ""));
        columns.put("risks", link -> String.join("; ", link.risks()));
        columns.values().removeIf(cell -> links.stream().map(cell).allMatch(String::isEmpty));
        TextTable table = new TextTable().row(columns.keySet().toArray());
        links.forEach(link -> table.row(
                columns.values().stream().map(cell -> cell.apply(link)).toArray()));
        out.println();
        table.print(out);
    }

    private static String bothWays(ListedLink link, Function<Link.Direction, String> show) {
        String forward = show.apply(link.forward());
        String reverse = show.apply(link.reverse());
        return forward.equals(reverse) ? forward : forward + ", back " + reverse;
    }

    private static String aside(long count, String what) {
        return count == 0 ? "" : " (" + count + " " + what + ")";
    }
}
