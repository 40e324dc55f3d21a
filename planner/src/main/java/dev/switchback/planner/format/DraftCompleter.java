package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Risk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Turns a draft into a network: drops self-loops, checks the values, and assumes those that are missing. */
final class DraftCompleter {
    private static final double USUAL_CAPACITY_BPS = 10e9;
    private static final double SMALLEST = 1e-6;
    private static final double FIBRE_KM_PER_MS = 200;
    private static final double EARTH_RADIUS_KM = 6371;

    private final NetworkDraft draft;
    private final List<Node> nodes;
    private final List<DraftLink> edges;
    private final OptionalDouble medianCapacityBps;
    private final Map<String, Integer> linksByAssumption = new TreeMap<>();

    private DraftCompleter(NetworkDraft draft) {
        this.draft = draft;
        nodes = UniqueNames.nodes(draft);
        edges = twoWayLinks();
        double[] known = edges.stream()
                .mapToDouble(edge -> either(edge.capacityBps, back(edge).capacityBps))
                .filter(bps -> !Double.isNaN(bps))
                .sorted()
                .toArray();
        medianCapacityBps = known.length == 0
                ? OptionalDouble.empty()
                : OptionalDouble.of((known[(known.length - 1) / 2] + known[known.length / 2]) / 2);
    }

    static Network network(NetworkDraft draft) {
        return new DraftCompleter(draft).complete();
    }

    private Network complete() {
        if (edges.isEmpty()) {
            throw draft.source()
                    .error(
                            0,
                            "holds no link between two nodes"
                                    + (draft.edges().stream().anyMatch(edge -> edge.outOfService != null)
                                            ? " that is in service"
                                            : ""),
                            "Check that it is a network, and whole");
        }
        draft.source().limit(0, edges.size(), Limits.LINKS, "links");
        List<String> ids = UniqueNames.links(edges);
        List<Link> links = new ArrayList<>();
        for (DraftLink edge : edges) {
            Set<String> assumed = new HashSet<>();
            Link.Direction forward = direction(edge, back(edge), assumed);
            Link.Direction reverse = direction(back(edge), edge, assumed);
            if (draft.directed() && edge.back == null) {
                assumed.add("direction: both ways alike, on %s listed one way only");
            }
            assumed.forEach(assumption -> linksByAssumption.merge(assumption, 1, Integer::sum));
            links.add(new Link(
                    ids.get(links.size()),
                    edge.source,
                    edge.target,
                    forward,
                    reverse,
                    members(edge),
                    members(edge) == 0 ? 0 : Math.max(1, Math.max(edge.minLinks, back(edge).minLinks)),
                    edge.bfd != null ? edge.bfd : back(edge).bfd,
                    edge.lan));
        }
        draft.source()
                .limit(0, links.stream().mapToLong(Link::members).sum(), Limits.BUNDLE_MEMBERS, "members of bundles");
        linksByAssumption.forEach((assumption, count) ->
                draft.notes().assume(assumption.replace("%s", count + " of " + edges.size() + " links")));
        if (medianCapacityBps.orElse(USUAL_CAPACITY_BPS) < 10_000) {
            draft.notes()
                    .warn(
                            draft.source(),
                            0,
                            "the median capacity is only "
                                    + Units.showRate(medianCapacityBps.getAsDouble())
                                    + "; a rate with no unit is bit/s, so write 10G, or 'capacity (Gbps)' in the header");
        }
        Network network = new Network(nodes, links, risks());
        remarkOnWhatWasNotAlwaysRead(network);
        return network;
    }

    private static int members(DraftLink edge) {
        int members = Math.max(edge.members, back(edge).members);
        return members > 1 ? members : 0;
    }

    /** The groups that the links name, each under its first spelling. */
    private List<Risk> risks() {
        Map<String, String> spellings = new HashMap<>();
        Map<String, Set<Risk.Member>> groups = new LinkedHashMap<>();
        long count = 0;
        for (int link = 0; link < edges.size(); link++) {
            DraftLink edge = edges.get(link);
            for (String name : Stream.concat(edge.risks.stream(), back(edge).risks.stream())
                    .distinct()
                    .toList()) {
                draft.source().limit(edge.line, ++count, Limits.RISK_MEMBERS, "members of risk groups");
                draft.source().limit(edge.line, name.length(), Limits.NAME_LENGTH, "characters in a name");
                groups.computeIfAbsent(
                                spellings.computeIfAbsent(Spelling.fold(name), unused -> name),
                                unused -> new LinkedHashSet<>())
                        .add(new Risk.Member(link, 1));
            }
            draft.source().limit(edge.line, groups.size(), Limits.LINKS, "risk groups");
        }
        return groups.entrySet().stream()
                .map(group -> new Risk(group.getKey(), null, List.copyOf(group.getValue())))
                .toList();
    }

    private void remarkOnWhatWasNotAlwaysRead(Network network) {
        List<String> read = new ArrayList<>();
        if (network.links().stream().anyMatch(link -> link.members() > 0)) {
            read.add("members of bundles");
        }
        if (!network.risks().isEmpty() && network.links().stream().allMatch(link -> link.lan() == null)) {
            read.add("risk groups");
        }
        if (network.links().stream().anyMatch(link -> link.bfd() != null)) {
            read.add("BFD timers");
        }
        if (draft.edges().stream().anyMatch(edge -> edge.outOfService != null)) {
            read.add("status");
        }
        if (!read.isEmpty()) {
            draft.notes()
                    .remark("read from the links, where release 1.0.0 passed over them: " + String.join(", ", read));
        }
    }

    private List<DraftLink> twoWayLinks() {
        List<DraftLink> kept = new ArrayList<>();
        List<String> leftOut = new ArrayList<>();
        for (DraftLink edge : draft.directed() ? ArcPairs.join(draft.edges()) : draft.edges()) {
            if (edge.source == edge.target) {
                String node = Spelling.quote(nodes.get(edge.source).name());
                draft.notes().warn(draft.source(), edge.line, "dropped a self-loop at " + node);
            } else if (edge.outOfService != null || back(edge).outOfService != null) {
                leftOut.add((edge.id.isEmpty() ? "" : edge.id + " ")
                        + nodes.get(edge.source).name() + ":"
                        + nodes.get(edge.target).name() + " ("
                        + (edge.outOfService != null ? edge.outOfService : back(edge).outOfService) + ")");
            } else {
                kept.add(edge);
            }
        }
        if (!leftOut.isEmpty()) {
            draft.notes().assume("status: left out as not in service: " + ReadingNotes.some(leftOut));
        }
        return kept;
    }

    private Link.Direction direction(DraftLink edge, DraftLink opposite, Set<String> assumed) {
        if (edge.capacityBps < SMALLEST || edge.weight < SMALLEST) {
            throw draft.source()
                    .error(
                            edge.line,
                            "the link from "
                                    + Spelling.quote(nodes.get(edge.source).name()) + " to "
                                    + Spelling.quote(nodes.get(edge.target).name()) + " has a "
                                    + (edge.weight < SMALLEST ? "weight" : "capacity") + " of 0, or next to it",
                            "Give a positive one, or leave it out to have one assumed");
        }
        double capacityBps = either(edge.capacityBps, opposite.capacityBps);
        if (Double.isNaN(capacityBps)) {
            capacityBps = medianCapacityBps.orElse(USUAL_CAPACITY_BPS);
            assumed.add("capacity: " + Units.showRate(capacityBps)
                    + (medianCapacityBps.isPresent() ? ", the median of the known ones," : "") + " on %s");
        }
        double weight = either(edge.weight, opposite.weight);
        if (Double.isNaN(weight)) {
            weight = 1;
            assumed.add("weight: 1 on %s");
        }
        double delayMs = either(edge.delayMs, opposite.delayMs);
        if (Double.isNaN(delayMs)) {
            delayMs = assumedDelayMs(edge, either(edge.lengthKm, opposite.lengthKm), assumed);
        }
        return new Link.Direction(capacityBps, delayMs, weight);
    }

    private double assumedDelayMs(DraftLink edge, double lengthKm, Set<String> assumed) {
        if (!Double.isNaN(lengthKm)) {
            assumed.add("delay: the given distance at 200 km/ms on %s");
            return lengthKm / FIBRE_KM_PER_MS;
        }
        Node.Location from = nodes.get(Math.min(edge.source, edge.target)).location();
        Node.Location to = nodes.get(Math.max(edge.source, edge.target)).location();
        if (from == null || to == null) {
            assumed.add("delay: 1 ms on %s, for want of coordinates");
            return 1;
        }
        assumed.add("delay: the great-circle distance at 200 km/ms on %s");
        return greatCircleKm(from, to) / FIBRE_KM_PER_MS;
    }

    /** The haversine formula, in StrictMath so that a plan's bytes do not depend on the processor. */
    private static double greatCircleKm(Node.Location from, Node.Location to) {
        double north = StrictMath.sin(Math.toRadians(to.latitude() - from.latitude()) / 2);
        double east = StrictMath.sin(Math.toRadians(to.longitude() - from.longitude()) / 2);
        double shrink = StrictMath.cos(Math.toRadians(from.latitude())) * StrictMath.cos(Math.toRadians(to.latitude()));
        return 2 * EARTH_RADIUS_KM * StrictMath.asin(Math.min(1, Math.sqrt(north * north + shrink * east * east)));
    }

    private static DraftLink back(DraftLink edge) {
        return edge.back == null ? edge : edge.back;
    }

    private static double either(double value, double fallback) {
        return Double.isNaN(value) ? fallback : value;
    }
}
