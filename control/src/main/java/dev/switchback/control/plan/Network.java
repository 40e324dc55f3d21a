package dev.switchback.control.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Nodes, links and risk groups. Immutable.
 *
 * <p>An <em>arc</em> is one direction of a link: arc {@code 2 * link} runs from its source to its target, and arc
 * {@code 2 * link + 1} back.
 */
public final class Network {
    private final List<Node> nodes;
    private final List<Link> links;
    private final List<Risk> risks;
    private final int[] arcTails;
    private final int[][] arcsOut;
    private final NetworkNames names;
    private final boolean[] noTransit;
    private final boolean allTransit;

    /** Throws {@link InputException} if a name repeats, or a link is a self-loop or ends at no node. */
    public Network(List<Node> nodes, List<Link> links, List<Risk> risks) {
        this.nodes = List.copyOf(nodes);
        this.links = List.copyOf(links);
        this.risks = List.copyOf(risks);
        arcTails = new int[2 * links.size()];
        int[] degrees = new int[nodes.size()];
        for (int arc = 0; arc < arcTails.length; arc++) {
            Link link = this.links.get(linkOf(arc));
            int tail = arc % 2 == 0 ? link.source() : link.target();
            if (tail < 0 || tail >= nodes.size() || link.source() == link.target()) {
                throw new InputException(
                        "link " + link.id() + " does not join two nodes", "Give it two different ends");
            }
            arcTails[arc] = tail;
            degrees[tail]++;
        }
        arcsOut = Arrays.stream(degrees).mapToObj(int[]::new).toArray(int[][]::new);
        for (int arc = arcTails.length - 1; arc >= 0; arc--) {
            arcsOut[arcTails[arc]][--degrees[arcTails[arc]]] = arc;
        }
        names = new NetworkNames(this.nodes, this.links, this.risks);
        noTransit = new boolean[degrees.length];
        for (int node = 0; node < noTransit.length; node++) {
            noTransit[node] = this.nodes.get(node).noTransit();
        }
        allTransit = this.nodes.stream().noneMatch(Node::noTransit);
    }

    /** Starts a network that is written in code. */
    public static Builder builder() {
        return new Builder();
    }

    /** The nodes; a node's number is its position here. */
    public List<Node> nodes() {
        return nodes;
    }

    /** The links; a link's number is its position here. */
    public List<Link> links() {
        return links;
    }

    /** The shared-risk groups. */
    public List<Risk> risks() {
        return risks;
    }

    /** The link that an arc is a direction of. */
    public static int linkOf(int arc) {
        return arc >> 1;
    }

    /** The other direction of the same link. */
    public static int opposite(int arc) {
        return arc ^ 1;
    }

    /** Twice the number of links. */
    public int arcCount() {
        return arcTails.length;
    }

    /** The node that an arc leaves. */
    public int from(int arc) {
        return arcTails[arc];
    }

    /** The node that an arc reaches. */
    public int to(int arc) {
        return arcTails[opposite(arc)];
    }

    /** An arc's capacity, delay and weight. */
    public Link.Direction arc(int arc) {
        Link link = links.get(linkOf(arc));
        return arc % 2 == 0 ? link.forward() : link.reverse();
    }

    /** The direction of a link that leaves one of its ends. */
    public int arcFrom(int node, int link) {
        return arcTails[2 * link] == node ? 2 * link : 2 * link + 1;
    }

    /** The number of arcs that leave a node. */
    public int degree(int node) {
        return arcsOut[node].length;
    }

    /** The i-th arc that leaves a node, in the order of the links. */
    public int arcOut(int node, int i) {
        return arcsOut[node][i];
    }

    /** Whether paths may pass through a node. */
    public boolean carriesTransit(int node) {
        return !noTransit[node];
    }

    /** Whether paths may pass through every node. */
    public boolean allCarryTransit() {
        return allTransit;
    }

    /** Whether a path to a target may take an arc: the arc ends at the target, or at a node that carries transit. */
    public boolean mayCarry(int arc, int target) {
        return allTransit || to(arc) == target || !noTransit[to(arc)];
    }

    /** A name that {@link #findNode} takes. */
    public String nodeName(int node) {
        return nodes.get(node).name();
    }

    /** A name that {@link #findArc} takes: {@code A:B} where that is unambiguous, else {@code link=ID}. */
    public String linkName(int link) {
        return names.linkName(link);
    }

    /** The node of this name or alias. Throws {@link InputException} if there is none, or more than one. */
    public int findNode(String name) {
        return names.node(name);
    }

    /**
     * The arc from A to B for {@code A:B}, or the forward arc for {@code link=ID}.
     *
     * @throws InputException if no link, or more than one, has this name
     */
    public int findArc(String name) {
        return names.arc(name);
    }

    /** The risk group of this name. Throws {@link InputException} if there is none. */
    public int findRisk(String name) {
        return names.risk(name);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Network that
                && nodes.equals(that.nodes)
                && links.equals(that.links)
                && risks.equals(that.risks);
    }

    @Override
    public int hashCode() {
        return Objects.hash(nodes, links, risks);
    }

    /** Collects links, with the ids 0, 1, 2 and so on, making their nodes on first mention. Not thread-safe. */
    public static final class Builder {
        private final Map<String, Integer> nodes = new LinkedHashMap<>();
        private final List<Link> links = new ArrayList<>();

        private Builder() {}

        /** Adds a link that is the same both ways; {@code weight} is its IGP cost. */
        public Builder link(String source, String target, double capacityBps, double delayMs, double weight) {
            Link.Direction both = new Link.Direction(capacityBps, delayMs, weight);
            links.add(new Link(Integer.toString(links.size()), node(source), node(target), both, both));
            return this;
        }

        /** The network so far. */
        public Network build() {
            return new Network(nodes.keySet().stream().map(Node::new).toList(), links, List.of());
        }

        private int node(String name) {
            return nodes.computeIfAbsent(name, unused -> nodes.size());
        }
    }
}
