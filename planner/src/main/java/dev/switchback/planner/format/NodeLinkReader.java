package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Reads node-link JSON as NetworkX, TopoHub and D3 write it, with its demands as a map of maps or as a list. */
final class NodeLinkReader {
    private NodeLinkReader() {}

    static void readNetwork(DocumentElement root, NetworkDraft draft) {
        DocumentElement edges = root.first("edges")
                .or(() -> root.first("links"))
                .orElseThrow(() -> ForeignFormats.json(root, draft.source()));
        draft.directed(root.value("directed").matches("(?i)true|1"));
        AttributeGraph graph = new AttributeGraph(draft);
        for (DocumentElement node :
                root.first("nodes").map(DocumentElement::children).orElse(List.of())) {
            graph.node(node, values(node, ""), node.name().isEmpty() ? node.text() : node.name());
        }
        ToIntFunction<DocumentElement> ends =
                byPosition(root, edges, graph, draft) ? end -> Integer.parseInt(end.text()) : graph::end;
        edges.children().forEach(edge -> graph.edge(edge, values(edge, "weight"), ends));
        if (root.value("multigraph").equals("false")) {
            mergeRepeats(draft);
        }
        draft.ownDemands(series -> demands(root)
                .ifPresent(demands -> matrix(root, demands, draft.source(), graph::end, series, draft.notes())));
    }

    /** Before version 2, NetworkX gave a link's ends as positions in the list of nodes, and so does D3. */
    private static boolean byPosition(
            DocumentElement root, DocumentElement edges, AttributeGraph graph, NetworkDraft draft) {
        int nodes = draft.places().size();
        List<String> ends = edges.children().stream()
                .flatMap(edge -> graph.ends(values(edge, "weight")))
                .distinct()
                .toList();
        if (!ends.stream().allMatch(end -> end.matches("\\d{1,9}") && Integer.parseInt(end) < nodes)) {
            return false;
        }
        // Only those versions wrote the graph's attributes as a list of pairs.
        boolean early = !root.all("graph", "").isEmpty()
                && ends.stream()
                        .anyMatch(end ->
                                !draft.places().get(Integer.parseInt(end)).id.equals(end));
        if (!early && ends.stream().allMatch(graph::knows)) {
            return false;
        }
        draft.notes().assume("the links name their ends by position in the list of nodes, from 0");
        return true;
    }

    /** To NetworkX, a graph that is no multigraph has one edge between two nodes, however often it is listed. */
    private static void mergeRepeats(NetworkDraft draft) {
        Map<List<Integer>, DraftLink> last = new LinkedHashMap<>();
        for (DraftLink edge : draft.edges()) {
            boolean turned = !draft.directed() && edge.source > edge.target;
            if (last.put(turned ? List.of(edge.target, edge.source) : List.of(edge.source, edge.target), edge)
                    != null) {
                draft.notes()
                        .warn(
                                draft.source(),
                                edge.line,
                                "this link replaces an earlier one, since 'multigraph' is false");
            }
        }
        draft.edges().clear();
        draft.edges().addAll(last.values());
    }

    static void readDemands(
            DocumentElement root, SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        if (demands(root).isEmpty() && root.first("nodes").isPresent()) {
            throw source.error(0, "is a network with no 'demands'", "Give a file of demands");
        }
        ToIntFunction<DocumentElement> nodes = name -> source.at(name.line(), () -> network.findNode(name.text()));
        matrix(root, demands(root).orElse(root), source, nodes, series, notes);
    }

    private static Optional<DocumentElement> demands(DocumentElement root) {
        return root.first("graph", "demands").or(() -> root.first("demands"));
    }

    private static void matrix(
            DocumentElement root,
            DocumentElement demands,
            SourceText source,
            ToIntFunction<DocumentElement> nodes,
            DemandSeries series,
            ReadingNotes notes) {
        // TopoHub, known by its statistics, takes its demands from SNDlib and drops their unit.
        boolean topoHub = root.first("graph", "stats").isPresent();
        String unit = topoHub ? "Mbit/s" : "bit/s";
        boolean bothWays = topoHub && !root.value("directed").equals("true");

        DemandSeries.Matrix matrix = series.start(source);
        Attributes attributes = new Attributes(source);
        for (DocumentElement entry : demands.children()) {
            notes.assume("demands: " + (bothWays ? "each both ways, as TopoHub routes them" : "one-way as listed")
                    + ", and in " + unit + " where they have no unit");
            if (entry.name().isEmpty()) {
                matrix.add(entry.line(), listed(entry, attributes, nodes, unit));
                continue;
            }
            int from = nodes.applyAsInt(entry.key());
            for (DocumentElement rate : entry.children()) {
                double bps = source.at(rate.line(), () -> Amounts.rateBps(rate.text(), unit));
                int to = nodes.applyAsInt(rate.key());
                matrix.add(rate.line(), from, to, bps);
                if (bothWays) {
                    matrix.add(rate.line(), new Demand(to, from, bps));
                }
            }
        }
    }

    private static Demand listed(
            DocumentElement entry, Attributes attributes, ToIntFunction<DocumentElement> nodes, String usualUnit) {
        List<DocumentElement> values = values(entry, "rate");
        attributes.require(entry, values, DemandTable.RATE);
        double trafficClass =
                attributes.amount(values, DemandTable.CLASS, (text, unit) -> TrafficClasses.parse(text, false));
        return new Demand(
                nodes.applyAsInt(attributes.require(entry, values, Column.SOURCE)),
                nodes.applyAsInt(attributes.require(entry, values, Column.TARGET)),
                attributes.amount(
                        values,
                        DemandTable.RATE,
                        (text, unit) -> Amounts.rateBps(text, unit.isEmpty() ? usualUnit : unit)),
                Double.isNaN(trafficClass) ? 0 : (int) trafficClass);
    }

    /** An entry's values, those wrapped in "data" or "attributes" included. A list is [source, target, third]. */
    private static List<DocumentElement> values(DocumentElement entry, String third) {
        List<DocumentElement> values = new ArrayList<>(entry.children());
        List<DocumentElement> items = entry.all("");
        if (items.size() >= 2) {
            values.add(items.get(0).flattened().renamed("source"));
            values.add(items.get(1).flattened().renamed("target"));
        }
        if (items.size() > 2 && !items.get(2).text().isEmpty()) {
            values.add(items.get(2).renamed(third));
        }
        Stream.of(items, entry.all("data"), entry.all("attributes"))
                .flatMap(List::stream)
                .forEach(wrapper -> values.addAll(wrapper.children()));
        return values.stream().flatMap(NodeLinkReader::leaves).toList();
    }

    /** A tuple may stand for a node, and any other list gives a value for each item. */
    private static Stream<DocumentElement> leaves(DocumentElement value) {
        if (value.children().isEmpty() || value.name().isEmpty()) {
            return Stream.of(value);
        }
        if (value.name().matches("id|source|target")) {
            return Stream.of(value.flattened());
        }
        return value.name().matches("(?i)srlgs?|risks?")
                ? value.children().stream().map(item -> item.renamed(value.name()))
                : Stream.of(value);
    }
}
