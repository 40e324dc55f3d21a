package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.EdgeConnectivity;
import dev.switchback.planner.scheme.Solution;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts the hops that have a repair, one hop being one router on one LSP, and says where protection falls short. */
final class ProtectionCoverage {
    private static final int NAMED = 5;

    private final Network network;
    private final boolean nodes;
    private final BitSet unprotected = new BitSet();
    private final BitSet linkOnly = new BitSet();
    private final BitSet exposedToRisk = new BitSet();
    private final BitSet bridges;
    private long hops;
    private long protectable;
    private long repaired;
    private long transitHops;
    private long nodeRepaired;

    ProtectionCoverage(Network network, boolean nodes) {
        this.network = network;
        this.nodes = nodes;
        bridges = EdgeConnectivity.weakLinks(network, 1);
    }

    /** Counts a hop toward a tail, with what its repair avoids, or null if it has none. */
    void count(int arc, int tail, @Nullable AvoidedResources repair) {
        boolean transit = network.to(arc) != tail;
        hops++;
        protectable += bridges.get(Network.linkOf(arc)) ? 0 : 1;
        transitHops += transit ? 1 : 0;
        if (repair == null) {
            unprotected.set(arc);
            return;
        }
        repaired++;
        if (transit && repair.node()) {
            nodeRepaired++;
        } else if (transit) {
            linkOnly.set(arc);
        }
        if (!repair.risks()) {
            exposedToRisk.set(arc);
        }
    }

    void report(Solution solution) {
        solution.report("protected_fraction", share(repaired, hops));
        solution.report("protectable_fraction", share(protectable, hops));
        String finding = repaired == protectable
                ? "A bridge has no way around it, so there is no repair"
                : "Some traffic has no repair";
        list(solution, "unprotected_hops", unprotected, finding);
        if (nodes) {
            solution.report("node_protected_fraction", share(nodeRepaired, transitHops));
            solution.assume("The last hop of a path is link-protected only, since its next router is the tail.");
            list(
                    solution,
                    "link_protected_only",
                    linkOnly,
                    "No repair avoids the next router, as where that is a cut vertex, so some traffic is"
                            + " link-protected only");
        }
        if (!network.risks().isEmpty()) {
            list(solution, "risk_exposed_hops", exposedToRisk, "No repair avoids every shared risk");
        }
    }

    private void list(Solution solution, String key, BitSet arcs, String finding) {
        List<String> names = arcs.stream()
                .mapToObj(arc -> network.nodeName(network.from(arc)) + ">" + network.nodeName(network.to(arc)))
                .distinct()
                .toList();
        solution.report(key, names);
        if (!names.isEmpty()) {
            String rest = names.size() > NAMED ? " and " + (names.size() - NAMED) + " more (" + key + ")" : "";
            solution.assume(finding + " on " + String.join("; ", names.subList(0, Math.min(NAMED, names.size()))) + rest
                    + ".");
        }
    }

    private static double share(long part, long whole) {
        return whole == 0 ? 1 : (double) part / whole;
    }
}
