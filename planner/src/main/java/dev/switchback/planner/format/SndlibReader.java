package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Network;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads SNDlib's native and XML formats. The native one is first given the shape of the XML. */
final class SndlibReader {
    private static final Pattern UNIT =
            Pattern.compile("(?i)([kmgt]?)(?:bits?(?:[ _]?per[ _]?sec(?:ond)?|/s|/sec|ps)|bps|b/s)");

    private SndlibReader() {}

    static void readNetwork(DocumentElement root, NetworkDraft draft) {
        SourceText source = draft.source();
        boolean onGlobe =
                !root.value("networkStructure", "nodes", "coordinatesType").equals("pixel");
        for (DocumentElement node : root.all("networkStructure", "nodes", "node")) {
            draft.declare(
                    node.line(),
                    node.value("id"),
                    "",
                    onGlobe ? FieldScanner.coordinate(node.value("coordinates", "y")) : Double.NaN,
                    FieldScanner.coordinate(node.value("coordinates", "x")));
        }
        String unit = unit(root, source, draft.notes());
        // Whether the edges are arcs is known only once all are read, so they are counted as arcs until then.
        draft.directed(true);
        for (DocumentElement link : root.all("networkStructure", "links", "link")) {
            int line = link.line();
            DraftLink edge =
                    draft.edge(line, draft.node(line, link.value("source")), draft.node(line, link.value("target")));
            edge.id = link.value("id");
            // A design problem has nothing installed, and lists only modules that could be bought.
            edge.capacityBps = link.first("preInstalledModule", "capacity")
                    .map(capacity -> source.at(capacity.line(), () -> Amounts.rateBps(capacity.text(), unit)))
                    .filter(bps -> bps > 0)
                    .orElse(Double.NaN);
        }
        Stream.of("additionalModules", "routingCost", "setupCost")
                .filter(part ->
                        !root.all("networkStructure", "links", "link", part).isEmpty())
                .forEach(draft::passOver);
        Stream.of("admissiblePaths", "maxPathLength")
                .filter(part -> !root.all("demands", "demand", part).isEmpty())
                .forEach(draft::passOver);
        root.all("unread").forEach(section -> draft.passOver(section.text()));
        draft.directed(ArcPairs.mirrored(draft.edges()));
        if (draft.directed()) {
            draft.notes().assume("every link is listed once per direction, so each opposite pair is one link");
        }
        draft.ownDemands(series -> matrix(root, source, draft::node, series, draft.notes()));
    }

    static void readDemands(
            DocumentElement root, SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        matrix(root, source, (line, name) -> source.at(line, () -> network.findNode(name)), series, notes);
    }

    private static void matrix(
            DocumentElement root,
            SourceText source,
            java.util.function.ToIntBiFunction<Integer, String> nodes,
            DemandSeries series,
            ReadingNotes notes) {
        String unit = unit(root, source, notes);
        DemandSeries.Matrix matrix = series.start(source);
        for (DocumentElement demand : root.all("demands", "demand")) {
            notes.assume("demands: one-way as listed");
            matrix.add(
                    demand.line(),
                    nodes.applyAsInt(demand.line(), demand.value("source")),
                    nodes.applyAsInt(demand.line(), demand.value("target")),
                    source.at(demand.line(), () -> Amounts.rateBps(demand.value("demandValue"), unit)));
        }
    }

    private static String unit(DocumentElement root, SourceText source, ReadingNotes notes) {
        DocumentElement declared = root.first("meta", "unit")
                .filter(unit -> !unit.text().isEmpty())
                .orElse(null);
        if (declared == null) {
            notes.assume("SNDlib's rates are in Mbit/s, since the file names no unit");
            return "Mbit/s";
        }
        Matcher unit = UNIT.matcher(declared.text());
        if (!unit.matches()) {
            throw source.error(
                    declared.line(),
                    "the unit " + Spelling.quote(declared.text()) + " is not a rate in bits",
                    "Give BITSPERSEC, KBITPERSEC, MBITPERSEC or GBITPERSEC");
        }
        return unit.group(1) + "bit/s";
    }
}
