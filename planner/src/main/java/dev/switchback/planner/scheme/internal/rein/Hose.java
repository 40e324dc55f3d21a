package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import java.nio.file.Path;

/** What each node may send into the VPNs and take from them, whoever is at the other end. */
record Hose(double[] egressBps, double[] ingressBps) {
    private static final Column NODE = Column.required("node", "router", "site", "pop", "name");
    private static final Column EGRESS = Column.required("egress", "ecr", "out", "send");
    private static final Column INGRESS = Column.required("ingress", "icr", "in", "receive");

    /** Rows for the same node add up, and a spreadsheet's row of totals is passed over. */
    static Hose read(Path file, Network network) {
        Hose hose = new Hose(
                new double[network.nodes().size()], new double[network.nodes().size()]);
        Table table = Table.read(file, NODE, EGRESS, INGRESS);
        if (!table.iterator().hasNext()) {
            throw new InputException(file, 0, "lists no node", "Add rows under the header");
        }
        for (TableRow row : table) {
            String name = row.text(NODE);
            if (Table.isTotal(name)
                    && network.nodes().stream().noneMatch(node -> node.name().equalsIgnoreCase(name))) {
                continue;
            }
            int node = row.node(NODE, network);
            hose.egressBps[node] += row.rateBps(EGRESS);
            hose.ingressBps[node] += row.rateBps(INGRESS);
        }
        return hose;
    }

    boolean joins(Demand pair) {
        return egressBps[pair.source()] > 0 && ingressBps[pair.target()] > 0;
    }
}
