package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Refuses, by their names, the formats of networks that are not read. */
final class ForeignFormats {
    private static final int SNIFFED_CHARS = 1 << 16;
    private static final String EXPORT = "Export its links as CSV or GraphML";
    private static final String AS_TEXT = "Give the text of 'show isis database', with detail, verbose or extensive";

    private record Format(String name, String remedy, Pattern mark) {
        Format(String name, String remedy, String mark) {
            this(name, remedy, Pattern.compile(mark, Pattern.MULTILINE));
        }
    }

    private static final List<Format> TEXTS = List.of(
            new Format("a containerlab topology (YAML)", EXPORT, "^topology:\\h*+$"),
            new Format(
                    "a netlab topology (YAML)",
                    EXPORT,
                    "^(?:nodes|links|provider|module|defaults(?:\\.[\\w.]++)?):(?:\\h|$)"),
            new Format(
                    "a Graphviz (DOT) graph",
                    EXPORT,
                    "^\\h*+(?:strict\\h++)?(?:di)?graph\\b[^\\n{\\[,]{0,200}+\\s*+\\{"),
            new Format("a Pajek network", EXPORT, "^(?i)\\*vertices\\h++\\d"),
            new Format("a BRITE topology", EXPORT, "^Topology: \\( *+\\d++ Nodes"),
            new Format(
                    "an OSPF database",
                    "Only IS-IS databases are read; give a table of the links",
                    "OSPF Router with ID|OSPF database, Area"),
            new Format(
                    "an MRT routing dump, as bgpdump prints it",
                    "It does not list links; give a table of them",
                    "^(?:TABLE_DUMP2?|BGP4MP)\\|"),
            new Format(
                    "a Cisco WAE (Cariden) plan file",
                    EXPORT,
                    "^<(?:Network|Nodes|Circuits|Interfaces)>\\h*+\\n[^<\\n]*\\t"),
            new Format(
                    "a router's configuration",
                    AS_TEXT,
                    "^(?:frr version |router (?:isis|ospf)\\b|set protocols |protocols \\{)"));

    private ForeignFormats() {}

    /** Throws if the text is in one of the formats that are neither XML nor JSON. */
    static void refuseText(SourceText source) {
        String top = source.text().substring(0, Math.min(source.text().length(), SNIFFED_CHARS));
        for (Format format : TEXTS) {
            if (format.mark().matcher(top).find()) {
                throw refusal(source, format.name(), format.remedy());
            }
        }
    }

    /** The refusal of JSON that lists no links. */
    static InputException json(DocumentElement root, SourceText source) {
        if (root.first("network", "routers").isPresent()) {
            return refusal(source, "an AalWiNes network", EXPORT);
        }
        if (root.first("areas").isPresent()
                || root.first("isis-database-information").isPresent()) {
            return refusal(source, "an IS-IS database as JSON", AS_TEXT);
        }
        if (root.first("adjacency").isPresent() || root.first("elements").isPresent()) {
            return refusal(source, "NetworkX's adjacency JSON or Cytoscape's JSON", "Write it with node_link_data");
        }
        return source.error(
                0,
                root.first("routers").isPresent() ? "is a plan, not a network" : "has no list of 'edges' or 'links'",
                "Give node-link JSON, as NetworkX writes it, or another network file");
    }

    /** The refusal of XML that is not GraphML, SNDlib or TOTEM. */
    static InputException xml(DocumentElement root, SourceText source) {
        if (root.name().equals("network") && root.first("routers").isPresent()) {
            return refusal(source, "an AalWiNes (P-Rex) network", EXPORT);
        }
        if (root.name().equals("network")
                && Stream.of("layer", "node", "physicalTopology")
                        .anyMatch(part -> root.first(part).isPresent())) {
            return refusal(source, "a Net2Plan design (.n2p)", EXPORT);
        }
        if (root.first("isis-database-information").isPresent()) {
            return refusal(source, "an IS-IS database as XML", AS_TEXT);
        }
        if (root.name().equals("gexf")) {
            return refusal(source, "a GEXF graph", EXPORT);
        }
        return source.error(
                root.line(),
                "is XML with the root " + Spelling.quote(root.name()) + ", which is not GraphML, SNDlib or TOTEM",
                "Export it as one of those, or as CSV");
    }

    private static InputException refusal(SourceText source, String format, String remedy) {
        return source.error(0, "is " + format + ", which is not read", remedy);
    }
}
