package dev.switchback.planner.format;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What one router, or one LAN's pseudonode, says in all the fragments of its LSP. */
final class IsisSystem {
    final long line;

    /** The host name or system ID in its LSP ID. Routers cut a long host name short there. */
    final String printed;

    /** 0 for a router. */
    final int pseudonode;

    /** The router whose LSP this is, or that speaks for this LAN. */
    IsisSystem router = this;

    String hostname = "";
    String systemId = "";
    boolean overloaded;
    final List<Adjacency> riskEntries = new ArrayList<>();

    private final List<Adjacency> listed = new ArrayList<>();

    /** The ways in which a listing may repeat one adjacency, the most telling first. */
    enum Form {
        WIDE,
        NARROW,
        SUMMARY,
        OTHER_TOPOLOGY
    }

    /** One neighbour that a system lists, or the link that an entry of risk groups is about. Unknown amounts are NaN. */
    static final class Adjacency {
        final long line;
        final String neighbour;
        final int pseudonode;
        final Form form;
        final double metric;
        double capacityBps = Double.NaN;
        double delayMs = Double.NaN;
        double minDelayMs = Double.NaN;
        String localAddress = "";
        String remoteAddress = "";
        String localId = "";
        String remoteId = "";
        final Set<String> risks = new LinkedHashSet<>();

        Adjacency(long line, String neighbour, int pseudonode, Form form, double metric) {
            this.line = line;
            this.neighbour = neighbour;
            this.pseudonode = pseudonode;
            this.form = form;
            this.metric = metric;
        }
    }

    IsisSystem(long line, String printed, int pseudonode) {
        this.line = line;
        this.printed = printed;
        this.pseudonode = pseudonode;
    }

    /** Keeps an adjacency unless the system lists its neighbours in a more telling form. */
    void add(Adjacency adjacency) {
        int order = listed.isEmpty() ? 0 : adjacency.form.compareTo(listed.get(0).form);
        if (order < 0) {
            listed.clear();
        }
        if (order <= 0) {
            listed.add(adjacency);
        }
    }

    List<Adjacency> adjacencies() {
        return listed;
    }

    boolean isLan() {
        return pseudonode != 0;
    }

    /** A router's host name, or a LAN's name as in {@code par.04}. */
    String name() {
        String host = router.hostname.isEmpty() ? printed : router.hostname;
        return isLan() ? host + String.format(Locale.ROOT, ".%02x", pseudonode) : host;
    }
}
