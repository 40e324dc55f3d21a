package dev.switchback.planner.format;

import java.util.List;

/** Reads GML, the Topology Zoo's and TopoHub's alike. A repeated edge is a parallel link, declared or not. */
final class GmlReader {
    private GmlReader() {}

    static void readNetwork(NetworkDraft draft) {
        List<DocumentElement> graphs = GmlParser.parse(draft.source()).all("graph");
        if (graphs.size() != 1) {
            throw draft.source().error(0, "holds " + graphs.size() + " graphs", "Keep one to a file");
        }
        DocumentElement root = graphs.get(0);
        draft.directed(root.value("directed").matches("(?i)1|true"));
        AttributeGraph graph = new AttributeGraph(draft);
        root.all("node").forEach(node -> graph.node(node, node.children(), ""));
        root.all("edge").forEach(edge -> graph.edge(edge, edge.children()));
    }
}
