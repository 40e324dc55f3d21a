package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Heading;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Node;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A network as its file gives it, gaps and all. Each format's reader fills one in, and {@link DraftCompleter} ends it. */
final class NetworkDraft {
    private final SourceText source;
    private final ReadingNotes notes;
    private final List<Place> places = new ArrayList<>();
    private final Map<String, Integer> placeById = new LinkedHashMap<>();
    private final List<DraftLink> edges = new ArrayList<>();
    private final String delayUnit;
    private boolean directed;
    private Consumer<DemandSeries> ownDemands = series -> {};

    /** A node as the files give it; the label may be empty or shared. */
    static final class Place {
        final String id;
        final String label;
        Node.@Nullable Location location;

        @Nullable
        String site;

        @Nullable
        String deviceJson;

        boolean noTransit;

        private Place(String id, String label) {
            this.id = id;
            this.label = label;
        }

        /** Sets its coordinates. NaN is none, and so is 0, 0. */
        void locate(double latitude, double longitude) {
            if (Double.isFinite(latitude + longitude) && (latitude != 0 || longitude != 0)) {
                location = new Node.Location(latitude, longitude);
            }
        }

        String shown() {
            return label.isEmpty() ? id : label;
        }
    }

    NetworkDraft(SourceText source, ReadingNotes notes, String delayUnit) {
        this.delayUnit = delayUnit;
        this.source = source;
        this.notes = notes;
    }

    SourceText source() {
        return source;
    }

    ReadingNotes notes() {
        return notes;
    }

    /** The unit that the user gave for delays that have none, or empty. */
    String delayUnit() {
        return delayUnit;
    }

    /** Notes a part of the file that is not read. */
    void passOver(String part) {
        notes.columns().note(source.file(), Heading.of(part), null);
    }

    /** Whether every node that has coordinates has them in degrees. */
    boolean isOnGlobe() {
        return places.stream()
                .map(place -> place.location)
                .allMatch(at -> at == null || (Math.abs(at.latitude()) <= 90 && Math.abs(at.longitude()) <= 180));
    }

    /** The ways to name the links that are not in service, folded. */
    Set<String> linksOutOfService() {
        return edges.stream()
                .filter(edge -> edge.outOfService != null)
                .flatMap(edge -> {
                    String from = places.get(edge.source).shown();
                    String to = places.get(edge.target).shown();
                    return Stream.of(edge.id, from + ":" + to, to + ":" + from);
                })
                .map(Spelling::fold)
                .collect(Collectors.toSet());
    }

    boolean hasNode(String id) {
        return placeById.containsKey(id);
    }

    List<Place> places() {
        return places;
    }

    List<DraftLink> edges() {
        return edges;
    }

    boolean directed() {
        return directed;
    }

    /** Says that each edge is one direction of a link. */
    void directed(boolean arcs) {
        directed = arcs;
    }

    Consumer<DemandSeries> ownDemands() {
        return ownDemands;
    }

    /** Sets the step that reads the demands in the network file, which is skipped when others are given. */
    void ownDemands(Consumer<DemandSeries> reader) {
        ownDemands = reader;
    }

    /** Declares a node. A coordinate that is not known is NaN; a node at 0, 0 has no location either. */
    int declare(long line, String id, String label, double latitude, double longitude) {
        source.limit(line, places.size() + 1L, Limits.NODES, "nodes");
        source.limit(line, Math.max(id.length(), label.length()), Limits.NAME_LENGTH, "characters in a name");
        if (id.isBlank()) {
            throw source.error(line, "a node has no id", "Give it one");
        }
        if (placeById.putIfAbsent(id, places.size()) != null) {
            throw source.error(line, "a second node has the id " + Spelling.quote(id), "Give each node its own");
        }
        Place place = new Place(id, label.strip());
        place.locate(latitude, longitude);
        places.add(place);
        return places.size() - 1;
    }

    /** The node of an id, declared now if this is its first mention. */
    int mention(long line, String id) {
        Integer known = placeById.get(id);
        return known != null ? known : declare(line, id, "", Double.NaN, Double.NaN);
    }

    /** The declared node of an id. */
    int node(long line, String id) {
        Integer known = placeById.get(id);
        if (known == null) {
            throw source.error(
                    line,
                    "no node has the id " + Spelling.quote(id),
                    Spelling.nearest(id, placeById.keySet())
                            .map(near -> "The nearest is " + Spelling.quote(near))
                            .orElse("Declare the nodes"));
        }
        return known;
    }

    /** Adds an edge for the caller to describe further. */
    DraftLink edge(long line, int from, int to) {
        source.limit(line, edges.size() / (directed ? 2 : 1) + 1L, Limits.LINKS, "links");
        DraftLink edge = new DraftLink(line, from, to);
        edges.add(edge);
        return edge;
    }
}
