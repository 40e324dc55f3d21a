package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.plan.Network;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads TOTEM's XML: a domain of directed links with an IGP section beside them, and its traffic matrices. */
final class TotemReader {
    private TotemReader() {}

    static void readNetwork(DocumentElement root, NetworkDraft draft) {
        SourceText source = draft.source();
        Set<List<String>> down = new HashSet<>();
        for (DocumentElement node : root.all("topology", "nodes", "node")) {
            draft.declare(
                    node.line(),
                    node.value("id"),
                    "",
                    FieldScanner.coordinate(node.value("location", "latitude")),
                    FieldScanner.coordinate(node.value("location", "longitude")));
            if (isDown(node)) {
                down.add(List.of(node.value("id"), ""));
            }
            node.all("interfaces", "interface").stream()
                    .filter(TotemReader::isDown)
                    .forEach(port -> down.add(List.of(node.value("id"), port.value("id"))));
        }
        Stream.of("mpls", "bgp").filter(part -> root.first(part).isPresent()).forEach(draft::passOver);
        Map<String, DocumentElement> igpById = new HashMap<>();
        root.all("igp", "links", "link").forEach(link -> igpById.put(link.value("id"), link));
        String rateUnit = unit(root, "bandwidth", "kbps");
        String timeUnit = unit(root, "delay", "ms");
        draft.directed(true);
        for (DocumentElement link : root.all("topology", "links", "link")) {
            int line = link.line();
            if (Stream.of("from", "to")
                    .anyMatch(end -> !link.value(end, "as").isEmpty()
                            && !link.value(end, "as").equals(root.value("ASID")))) {
                draft.notes().warn(source, line, "ignored a link to another domain");
                continue;
            }
            DraftLink arc = draft.edge(
                    line, draft.node(line, link.value("from", "node")), draft.node(line, link.value("to", "node")));
            arc.id = link.value("id");
            arc.risks = link.all("srlgs", "srlg").stream()
                    .map(DocumentElement::text)
                    .filter(name -> !name.isEmpty())
                    .toList();
            boolean endDown = Stream.of("from", "to")
                    .anyMatch(end -> down.contains(List.of(link.value(end, "node"), ""))
                            || down.contains(List.of(link.value(end, "node"), link.value(end, "if"))));
            arc.outOfService = endDown || isDown(link) ? "DOWN" : null;
            DocumentElement igp = Objects.requireNonNullElse(igpById.remove(arc.id), link);
            arc.capacityBps = amount(
                    source,
                    link.first("bw").or(() -> igp.first("static", "mbw")),
                    text -> Amounts.rateBps(text, rateUnit));
            arc.delayMs = amount(source, link.first("delay"), text -> Amounts.timeNs(text, timeUnit) / 1e6);
            arc.weight = amount(source, igp.first("static", "metric"), Amounts::number);
        }
    }

    static void readDemands(
            DocumentElement root, SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        root.first("InterTM")
                .ifPresent(other -> notes.warn(source, other.line(), "ignored the traffic between domains (InterTM)"));
        String unit = unit(root, "bandwidth", "kbps");
        DemandSeries.Matrix matrix = series.start(source);
        for (DocumentElement sender : root.all("IntraTM", "src")) {
            int from = source.at(sender.line(), () -> network.findNode(sender.value("id")));
            for (DocumentElement rate : sender.all("dst")) {
                int to = source.at(rate.line(), () -> network.findNode(rate.value("id")));
                matrix.add(rate.line(), from, to, source.at(rate.line(), () -> Amounts.rateBps(rate.text(), unit)));
            }
        }
    }

    private static boolean isDown(DocumentElement element) {
        return element.value("status").equalsIgnoreCase("DOWN");
    }

    private static String unit(DocumentElement root, String type, String usual) {
        return root.all("info", "units", "unit").stream()
                .filter(unit -> unit.value("type").equals(type))
                .map(unit -> unit.value("value"))
                .findFirst()
                .orElse(usual);
    }

    private static double amount(SourceText source, Optional<DocumentElement> value, Function<String, Double> parser) {
        return value.map(given -> source.at(given.line(), () -> parser.apply(given.text())))
                .orElse(Double.NaN);
    }
}
