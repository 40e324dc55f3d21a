package dev.switchback.planner.format;

import dev.switchback.control.plan.Link;
import dev.switchback.planner.internal.Lans;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Makes a network of an IS-IS database. A LAN becomes a link between each two of its routers, at the cost of the way
 * through its pseudonode, with a risk group for each router's attachment and one for the whole LAN.
 */
final class IsisReader {
    /** A link of this metric is left out of the shortest paths (RFC 5305, section 3). */
    private static final double MAX_METRIC = 0xff_ffff;

    private final NetworkDraft draft;
    private final Map<String, Integer> nodeByName = new HashMap<>();
    private final Set<List<Integer>> joinedEarlier = new HashSet<>();
    private final Map<IsisSystem, Integer> nodes = new HashMap<>();
    private boolean risksRead;

    private IsisReader(NetworkDraft draft) {
        this.draft = draft;
    }

    static void readNetwork(NetworkDraft draft) {
        IsisListing listing = new IsisListing(draft.source());
        List<IsisListing.Database> databases = listing.databases.stream()
                .filter(database -> database.systems.stream()
                        .anyMatch(system -> !system.adjacencies().isEmpty()))
                .sorted(Comparator.comparingInt(database -> -database.level))
                .toList();
        if (databases.isEmpty()) {
            throw draft.source()
                    .error(
                            0,
                            "is an IS-IS database that shows no router's neighbours",
                            "List it with 'show isis database detail' on FRR, 'verbose' on IOS XR or 'extensive' on Junos");
        }
        IsisReader reader = new IsisReader(draft);
        for (IsisListing.Database database : databases) {
            int links = draft.edges().size();
            reader.add(new IsisGraph(draft, database, listing.hostnames));
            if (links > 0 && draft.edges().size() > links) {
                draft.notes()
                        .warn(
                                draft.source(),
                                database.line,
                                "added " + (draft.edges().size() - links) + " links from this level " + database.level
                                        + " database; paths are computed as if all were one area");
            }
            if (!database.showsOverload) {
                draft.notes()
                        .warn(
                                draft.source(),
                                0,
                                "this listing shows no overload bits, and may hide parallel links; use 'extensive'");
            }
        }
        if (!reader.risksRead && draft.source().text().contains("SRLG")) {
            draft.notes()
                    .warn(
                            draft.source(),
                            0,
                            "found no risk group in the lines that speak of SRLGs; give them with --risks");
        }
        List.of("prefixes", "segment identifiers", "TE metrics", "affinities", "reservable bandwidths")
                .forEach(draft::passOver);
    }

    private void add(IsisGraph graph) {
        int known = draft.places().size();
        Set<String> seen = new HashSet<>();
        for (IsisSystem system : graph.systems()) {
            if (!system.isLan() && (!system.adjacencies().isEmpty() || !system.hostname.isEmpty())) {
                nodes.put(system, declare(system, known, seen.add(system.name())));
            }
        }
        int first = draft.edges().size();
        for (IsisSystem system : graph.systems()) {
            if (system.isLan()) {
                addLan(graph, system);
                continue;
            }
            for (IsisSystem other : graph.neighbours(system)) {
                if (!other.isLan() && system.line < other.line) {
                    addParallel(system, other, graph.between(system, other), graph.between(other, system));
                }
            }
        }
        draft.edges()
                .subList(first, draft.edges().size())
                .forEach(edge -> joinedEarlier.add(ends(edge.source, edge.target)));
    }

    /** A router that an earlier level declared is the same node. */
    private int declare(IsisSystem router, int known, boolean firstOfItsName) {
        Integer earlier = nodeByName.get(router.name());
        if (earlier != null && earlier < known && firstOfItsName) {
            return earlier;
        }
        String id = router.systemId.isEmpty() || draft.hasNode(router.systemId) ? router.name() : router.systemId;
        int node = draft.declare(router.line, id, router.name(), Double.NaN, Double.NaN);
        draft.places().get(node).noTransit = router.overloaded;
        nodeByName.putIfAbsent(router.name(), node);
        return node;
    }

    /** Pairs the two ends of parallel links by their addresses, else by their interface IDs, else by like metrics. */
    private void addParallel(
            IsisSystem near, IsisSystem far, List<IsisSystem.Adjacency> out, List<IsisSystem.Adjacency> back) {
        draft.source().limit(near.line, out.size(), Link.MAX_MEMBERS, "parallel links");
        List<java.util.function.BiPredicate<IsisSystem.Adjacency, IsisSystem.Adjacency>> rules = List.of(
                (a, b) -> !a.remoteAddress.isEmpty() && a.remoteAddress.equals(b.localAddress),
                (a, b) -> !a.remoteId.isEmpty() && a.remoteId.equals(b.localId) && a.localId.equals(b.remoteId),
                (a, b) -> a.metric == b.metric,
                (a, b) -> true);
        Map<IsisSystem.Adjacency, IsisSystem.Adjacency> pairs = new HashMap<>();
        List<IsisSystem.Adjacency> free = new ArrayList<>(back);
        for (var rule : rules) {
            for (IsisSystem.Adjacency there : out) {
                free.stream()
                        .filter(other -> !pairs.containsKey(there) && rule.test(there, other))
                        .findFirst()
                        .ifPresent(other -> {
                            pairs.put(there, other);
                            free.remove(other);
                        });
            }
        }
        for (IsisSystem.Adjacency there : out) {
            IsisSystem.Adjacency other = pairs.get(there);
            if (other != null) {
                link(near, there, far, other);
            }
        }
    }

    private void addLan(IsisGraph graph, IsisSystem lan) {
        List<IsisSystem> routers = graph.neighbours(lan).stream()
                .filter(router -> !router.isLan() && !graph.between(router, lan).isEmpty())
                .sorted(Comparator.comparingLong(router -> router.line))
                .toList();
        for (int i = 0; i < routers.size(); i++) {
            for (IsisSystem far : routers.subList(i + 1, routers.size())) {
                IsisSystem near = routers.get(i);
                link(
                                near,
                                graph.between(near, lan).get(0),
                                far,
                                graph.between(far, lan).get(0))
                        .filter(edge -> routers.size() > 2)
                        .ifPresent(edge -> {
                            edge.lan = lan.name();
                            List<String> shared = List.of(
                                    Lans.attachment(lan.name(), near.name()),
                                    Lans.attachment(lan.name(), far.name()),
                                    Lans.whole(lan.name()));
                            edge.risks = Stream.concat(shared.stream(), edge.risks.stream())
                                    .toList();
                        });
            }
        }
        if (routers.size() > 2) {
            draft.notes()
                    .assume(
                            "a LAN of three or more routers is a link between each two of them, and those of one router fail together");
        }
    }

    private Optional<DraftLink> link(
            IsisSystem near, IsisSystem.Adjacency there, IsisSystem far, IsisSystem.Adjacency back) {
        int source = Objects.requireNonNull(nodes.get(near));
        int target = Objects.requireNonNull(nodes.get(far));
        if (joinedEarlier.contains(ends(source, target))) {
            return Optional.empty();
        }
        DraftLink edge = draft.edge(there.line, source, target);
        describe(edge, near, there);
        describe(edge.wayBack(), far, back);
        if (Math.max(there.metric, back.metric) >= MAX_METRIC) {
            edge.outOfService = "maximum metric";
        }
        return Optional.of(edge);
    }

    private void describe(DraftLink arc, IsisSystem router, IsisSystem.Adjacency adjacency) {
        arc.weight = adjacency.metric;
        arc.capacityBps = adjacency.capacityBps;
        arc.delayMs = Double.isNaN(adjacency.delayMs) ? adjacency.minDelayMs : adjacency.delayMs;
        arc.risks = Stream.concat(
                        Stream.of(adjacency), router.riskEntries.stream().filter(entry -> isAbout(entry, adjacency)))
                .flatMap(entry -> entry.risks.stream())
                .distinct()
                .toList();
        risksRead |= !arc.risks.isEmpty();
    }

    /** An entry that does not say which of several parallel links it means counts for each. */
    private static boolean isAbout(IsisSystem.Adjacency entry, IsisSystem.Adjacency adjacency) {
        return entry.neighbour.equals(adjacency.neighbour)
                && entry.pseudonode == adjacency.pseudonode
                && agree(entry.localAddress, adjacency.localAddress)
                && agree(entry.localId, adjacency.localId);
    }

    private static boolean agree(String one, String other) {
        return one.isEmpty() || other.isEmpty() || one.equals(other);
    }

    private static List<Integer> ends(int a, int b) {
        return List.of(Math.min(a, b), Math.max(a, b));
    }
}
