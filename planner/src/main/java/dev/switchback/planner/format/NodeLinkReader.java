package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Reads node-link JSON as NetworkX, TopoHub and D3 write it, with its demands as a map of maps or as a list. */
final class NodeLinkReader {
    private NodeLinkReader() {}

    static void readNetwork(DocumentElement root, NetworkDraft draft) {
        DocumentElement edges = root.first("edges")
                .or(() -> root.first("links"))
                .orElseThrow(() -> draft.source()
                        .error(
                                0,
                                root.first("routers").isPresent()
                                        ? "is a plan, not a network"
                                        : "has no list of 'edges' or 'links'",
                                "Give node-link JSON, as NetworkX writes it, or another network file"));
        draft.directed(root.value("directed").equals("true"));
        AttributeGraph graph = new AttributeGraph(draft);
        for (DocumentElement node :
                root.first("nodes").map(DocumentElement::children).orElse(List.of())) {
            graph.node(node, values(node, ""), node.name().isEmpty() ? node.text() : node.name());
        }
        edges.children().forEach(edge -> graph.edge(edge, values(edge, "weight")));
        draft.ownDemands(series -> demands(root)
                .ifPresent(demands -> matrix(root, demands, draft.source(), graph::end, series, draft.notes())));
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
        String unit = root.first("graph", "stats").isPresent() ? "Mbit/s" : "bit/s";
        DemandSeries.Matrix matrix = series.start(source);
        Attributes attributes = new Attributes(source);
        for (DocumentElement entry : demands.children()) {
            notes.assume("demands: one-way as listed, and in " + unit + " where they have no unit");
            if (entry.name().isEmpty()) {
                matrix.add(entry.line(), listed(entry, attributes, nodes, unit));
                continue;
            }
            int from = nodes.applyAsInt(entry.key());
            for (DocumentElement rate : entry.children()) {
                double bps = source.at(rate.line(), () -> Amounts.rateBps(rate.text(), unit));
                matrix.add(rate.line(), from, nodes.applyAsInt(rate.key()), bps);
            }
        }
    }

    private static Demand listed(
            DocumentElement entry, Attributes attributes, ToIntFunction<DocumentElement> nodes, String usualUnit) {
        List<DocumentElement> values = values(entry, "rate");
        attributes.require(entry, values, DemandTable.RATE);
        double trafficClass = attributes.amount(values, DemandTable.CLASS, (text, unit) -> {
            if (!text.matches("[0-7]")) {
                throw new InputException("the class is " + Spelling.quote(text), "Give a whole number from 0 to 7");
            }
            return Integer.parseInt(text);
        });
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
            values.add(items.get(0).renamed("source"));
            values.add(items.get(1).renamed("target"));
        }
        if (items.size() > 2 && !items.get(2).text().isEmpty()) {
            values.add(items.get(2).renamed(third));
        }
        Stream.of(items, entry.all("data"), entry.all("attributes"))
                .flatMap(List::stream)
                .forEach(wrapper -> values.addAll(wrapper.children()));
        return values;
    }
}
