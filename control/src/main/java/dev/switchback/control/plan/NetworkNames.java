package dev.switchback.control.plan;

import dev.switchback.control.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Finds nodes, links and risk groups by the names that people type. */
final class NetworkNames {
    private static final String BY_ID = "link=";

    private final List<Node> nodes;
    private final List<Link> links;
    private final Map<String, Integer> nodeByName;
    private final Map<String, Integer> linkById;
    private final Map<String, Integer> riskByName;
    private final Map<String, List<Integer>> nodesByAlias = new HashMap<>();
    private final Map<String, List<Integer>> nodesByFoldedName = new HashMap<>();
    private final Map<List<Integer>, List<Integer>> arcsByEnds = new HashMap<>();

    NetworkNames(List<Node> nodes, List<Link> links, List<Risk> risks) {
        this.nodes = nodes;
        this.links = links;
        nodeByName = index(nodes, Node::name, "nodes");
        linkById = index(links, Link::id, "links");
        riskByName = index(risks, Risk::name, "risk groups");
        for (int node = 0; node < nodes.size(); node++) {
            add(nodesByFoldedName, Spelling.fold(nodes.get(node).name()), node);
            for (String alias : new LinkedHashSet<>(nodes.get(node).aliases())) {
                add(nodesByAlias, alias, node);
            }
        }
        for (int link = 0; link < links.size(); link++) {
            Link ends = links.get(link);
            add(arcsByEnds, List.of(ends.source(), ends.target()), 2 * link);
            add(arcsByEnds, List.of(ends.target(), ends.source()), 2 * link + 1);
        }
    }

    int node(String name) {
        List<Integer> found = nodesNamed(name);
        if (found.isEmpty()) {
            throw unknown("node", name, nodeByName.keySet());
        }
        if (found.size() > 1) {
            throw new InputException(
                    found.size() + " nodes are named " + Spelling.quote(name),
                    "Use one of "
                            + found.stream().map(node -> nodes.get(node).name()).collect(Collectors.joining(", ")));
        }
        return found.get(0);
    }

    int risk(String name) {
        return find(riskByName, name, "risk group");
    }

    int arc(String name) {
        if (name.startsWith(BY_ID)) {
            return 2 * find(linkById, name.substring(BY_ID.length()), "link id");
        }
        List<Integer> found = arcsNamed(name);
        if (found.size() > 1) {
            throw new InputException(
                    Spelling.quote(name) + " names " + found.size() + " links",
                    "Use one of "
                            + found.stream()
                                    .map(arc -> BY_ID
                                            + links.get(Network.linkOf(arc)).id())
                                    .collect(Collectors.joining(", ")));
        }
        if (found.isEmpty()) {
            throw noLink(name);
        }
        return found.get(0);
    }

    String linkName(int link) {
        Link ends = links.get(link);
        String name =
                nodes.get(ends.source()).name() + ":" + nodes.get(ends.target()).name();
        boolean plain = name.indexOf('=') < 0 && arcsNamed(name).size() == 1;
        return plain ? name : BY_ID + ends.id();
    }

    /** Tries every colon, since a node's own name may hold one. */
    private List<Integer> arcsNamed(String name) {
        List<Integer> found = new ArrayList<>();
        for (int colon = name.indexOf(':'); colon >= 0; colon = name.indexOf(':', colon + 1)) {
            for (int from : nodesNamed(name.substring(0, colon))) {
                for (int to : nodesNamed(name.substring(colon + 1))) {
                    found.addAll(arcsByEnds.getOrDefault(List.of(from, to), List.of()));
                }
            }
        }
        return found;
    }

    private InputException noLink(String name) {
        int colon = name.indexOf(':');
        if (colon < 0) {
            return new InputException(Spelling.quote(name) + " is not a link", "Write A:B, or link=ID");
        }
        int from = node(name.substring(0, colon));
        int to = node(name.substring(colon + 1));
        String neighbours = links.stream()
                .filter(link -> link.source() == from || link.target() == from)
                .map(link -> nodes.get(link.source() + link.target() - from).name())
                .distinct()
                .limit(12)
                .collect(Collectors.joining(", "));
        return new InputException(
                "no link joins " + nodes.get(from).name() + " and "
                        + nodes.get(to).name(),
                nodes.get(from).name() + " has links to " + (neighbours.isEmpty() ? "no node" : neighbours));
    }

    private List<Integer> nodesNamed(String name) {
        Integer exact = nodeByName.get(name);
        if (exact != null) {
            return List.of(exact);
        }
        List<Integer> aliased = nodesByAlias.get(name);
        return aliased != null ? aliased : nodesByFoldedName.getOrDefault(Spelling.fold(name), List.of());
    }

    private static int find(Map<String, Integer> index, String name, String kind) {
        Integer found = index.get(name);
        if (found != null) {
            return found;
        }
        List<Integer> alike = index.entrySet().stream()
                .filter(entry -> Spelling.fold(entry.getKey()).equals(Spelling.fold(name)))
                .map(Map.Entry::getValue)
                .toList();
        if (alike.size() != 1) {
            throw unknown(kind, name, index.keySet());
        }
        return alike.get(0);
    }

    private static InputException unknown(String kind, String name, Collection<String> known) {
        return new InputException(
                "the network has no " + kind + " " + Spelling.quote(name),
                Spelling.nearest(name, known)
                        .map(near -> "The nearest is " + Spelling.quote(near))
                        .orElse("It has none at all"));
    }

    private static <K> void add(Map<K, List<Integer>> index, K key, int value) {
        index.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(value);
    }

    private static <T> Map<String, Integer> index(List<T> items, Function<T, String> name, String kind) {
        Map<String, Integer> index = new LinkedHashMap<>();
        for (T item : items) {
            if (index.putIfAbsent(name.apply(item), index.size()) != null) {
                throw new InputException(
                        "two " + kind + " are named " + Spelling.quote(name.apply(item)), "Rename one");
            }
        }
        return index;
    }
}
