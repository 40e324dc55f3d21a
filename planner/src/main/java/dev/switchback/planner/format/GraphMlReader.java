package dev.switchback.planner.format;

import dev.switchback.control.internal.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads GraphML. Values are found by the names that their keys declare, and nested graphs are flattened. */
final class GraphMlReader {
    private static final int MAX_DEFAULTS = 64;

    private final NetworkDraft draft;
    private final AttributeGraph graph;
    private final Map<String, String> nameByKey = new HashMap<>();
    private final Set<String> groups = new HashSet<>();
    private final List<DocumentElement> nodeDefaults = new ArrayList<>();
    private final List<DocumentElement> edgeDefaults = new ArrayList<>();

    private GraphMlReader(NetworkDraft draft) {
        this.draft = draft;
        graph = new AttributeGraph(draft);
    }

    static void readNetwork(DocumentElement root, NetworkDraft draft) {
        List<DocumentElement> graphs = root.all("graph");
        if (graphs.size() != 1) {
            throw draft.source().error(0, "holds " + graphs.size() + " graphs", "Keep one to a file");
        }
        GraphMlReader reader = new GraphMlReader(draft);
        root.all("key").forEach(reader::declare);
        // Any edge may be directed, whatever its graph's default, so the undirected ones are marked one by one.
        draft.directed(true);
        reader.nodes(graphs.get(0));
        reader.edges(graphs.get(0));
    }

    private void declare(DocumentElement key) {
        String name = key.first("attr.name").map(DocumentElement::text).orElse(key.value("id"));
        nameByKey.put(key.value("id"), name);
        key.first("default").ifPresent(value -> {
            if (key.value("for").matches("node|all|")) {
                nodeDefaults.add(value.renamed(name));
            }
            if (key.value("for").matches("edge|all|")) {
                edgeDefaults.add(value.renamed(name));
            }
            draft.source()
                    .limit(
                            key.line(),
                            Math.max(nodeDefaults.size(), edgeDefaults.size()),
                            MAX_DEFAULTS,
                            "default values");
        });
    }

    private void nodes(DocumentElement parent) {
        for (DocumentElement node : parent.all("node")) {
            if (node.first("graph").isEmpty()) {
                List<DocumentElement> values = values(node, nodeDefaults);
                values.removeIf(value -> value.name().equalsIgnoreCase("id"));
                drawnLabel(node).ifPresent(label -> values.add(label.renamed("label")));
                graph.node(node, values, node.value("id"));
            } else {
                groups.add(node.value("id"));
            }
        }
        parent.all("node", "graph").forEach(this::nodes);
    }

    private void edges(DocumentElement parent) {
        parent.first("hyperedge").ifPresent(hyperedge -> {
            throw draft.source().error(hyperedge.line(), "a hyperedge is no link", "Replace it by a node and edges");
        });
        boolean arcs = parent.value("edgedefault").equals("directed");
        for (DocumentElement element : parent.all("edge")) {
            List<DocumentElement> values = values(element, edgeDefaults);
            // The ends are the element's own, even where an exporter has left data of the same names.
            values.addAll(0, element.all("source"));
            values.addAll(0, element.all("target"));
            values.stream()
                    .limit(2)
                    .filter(end -> groups.contains(end.text()))
                    .findFirst()
                    .ifPresent(end -> {
                        throw draft.source()
                                .error(
                                        element.line(),
                                        "the edge ends at " + Spelling.quote(end.text())
                                                + ", which is a group of nodes",
                                        "Join it to one of them");
                    });
            DraftLink edge = graph.edge(element, values);
            boolean arc = element.first("directed")
                    .map(flag -> flag.text().matches("true|1"))
                    .orElse(arcs);
            if (!arc && edge.back == null) {
                edge.twoWay();
            }
        }
        parent.all("node", "graph").forEach(this::edges);
    }

    /** An element's data, then its XML attributes, then the defaults: the first of a name counts. */
    private List<DocumentElement> values(DocumentElement owner, List<DocumentElement> defaults) {
        List<DocumentElement> values = new ArrayList<>();
        for (DocumentElement data : owner.all("data")) {
            values.add(data.renamed(nameByKey.getOrDefault(data.value("key"), data.value("key"))));
        }
        owner.children().stream()
                .filter(child -> !child.name().matches("data|directed"))
                .forEach(values::add);
        values.addAll(defaults);
        return values;
    }

    /** yEd keeps a node's label inside its drawing. */
    private static Optional<DocumentElement> drawnLabel(DocumentElement node) {
        return node.all("data").stream()
                .flatMap(data -> data.children().stream())
                .flatMap(shape -> shape.all("NodeLabel").stream())
                .findFirst();
    }
}
