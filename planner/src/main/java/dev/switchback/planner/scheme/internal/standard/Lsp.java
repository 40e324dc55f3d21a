package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Tunnel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** A primary LSP and its repairs: one path that an operator gave, or the shortest paths to one tail, merged. */
final class Lsp {
    final Tunnel tunnel;

    /** The arc by which it leaves each of its routers but the tail. */
    final Map<Integer, Integer> arcs = new TreeMap<>();

    /** For each PLR, the backup path to the merge point where its packets rejoin this LSP. */
    final Map<Integer, ArcPath> repairs = new HashMap<>();

    /** The places in the problem of the demands that it carries. */
    final List<Integer> demands = new ArrayList<>();

    /** The routers that send their hosts' traffic on this LSP alone. */
    final Set<Integer> heads = new HashSet<>();

    Lsp(Tunnel tunnel) {
        this.tunnel = tunnel;
    }

    int tail() {
        return tunnel.tail();
    }

    int arcAt(int router) {
        return Objects.requireNonNull(arcs.get(router));
    }

    void add(ArcPath path) {
        for (int hop = 0; hop < path.hops(); hop++) {
            arcs.put(path.node(hop), path.arc(hop));
        }
    }
}
