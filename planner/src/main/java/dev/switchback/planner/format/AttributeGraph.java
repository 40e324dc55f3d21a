package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Heading;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes nodes and edges from named values, which is what GraphML, GML and node-link JSON all come down to. */
final class AttributeGraph {
    private static final Column ID = Column.optional("id");
    private static final Column LABEL = Column.optional("label", "name", "hostname");
    private static final Column LATITUDE = Column.optional("latitude", "lat");
    private static final Column LONGITUDE = Column.optional("longitude", "lon", "long", "lng");
    private static final Column ZOO_BPS = Column.optional("linkspeedraw");
    private static final Column ZOO_UNIT = Column.optional("linkspeedunits");
    private static final Column ZOO_SPEED = Column.optional("linkspeed");

    private static final double ROUNDING = 0.02;

    private final NetworkDraft draft;
    private final Attributes attributes;
    private final Map<String, String> idByName = new HashMap<>();
    private boolean declared;
    private @Nullable Boolean onGlobe;

    AttributeGraph(NetworkDraft draft) {
        this.draft = draft;
        attributes = new Attributes(draft.source());
        List.of("pos", "data", "attributes", "source", "target").forEach(attributes::noteRead);
    }

    /** Declares a node. One without an id takes {@code fallbackId}, or else its place in the list. */
    void node(DocumentElement owner, List<DocumentElement> values, String fallbackId) {
        String id = attributes.text(values, ID);
        if (id.isEmpty()) {
            id = fallbackId.isEmpty() ? Integer.toString(draft.places().size()) : fallbackId;
        }
        String label = attributes.text(values, LABEL);
        double latitude = FieldScanner.coordinate(attributes.text(values, LATITUDE));
        double longitude = FieldScanner.coordinate(attributes.text(values, LONGITUDE));
        List<DocumentElement> position = owner.all("pos", "");
        if (Double.isNaN(latitude) && position.size() == 2) {
            longitude = FieldScanner.coordinate(position.get(0).text());
            latitude = FieldScanner.coordinate(position.get(1).text());
        }
        NetworkDraft.Place place = draft.places().get(draft.declare(owner.line(), id, label, latitude, longitude));
        place.noTransit = attributes.text(values, NodeTable.TRANSIT).matches("(?i)no|false|0");
        attributes.noteUnread(values);
        idByName.put(id, id);
        idByName.merge(label, id, (earlier, later) -> earlier.equals(label) ? earlier : label);
        declared = true;
    }

    /** Adds an edge, once all the nodes are declared. */
    DraftLink edge(DocumentElement owner, List<DocumentElement> values) {
        return edge(owner, values, this::end);
    }

    /** Adds an edge whose ends name their nodes in a way of their own. */
    DraftLink edge(DocumentElement owner, List<DocumentElement> values, ToIntFunction<DocumentElement> ends) {
        DraftLink edge = draft.edge(
                owner.line(),
                ends.applyAsInt(attributes.require(owner, values, Column.SOURCE)),
                ends.applyAsInt(attributes.require(owner, values, Column.TARGET)));
        edge.id = attributes.text(values, ID);
        edge.capacityBps = capacityBps(values);
        edge.delayMs = attributes.amount(
                values,
                Column.DELAY,
                (text, unit) -> Amounts.timeNs(text, unit.isEmpty() ? draft.delayUnit() : unit) / 1e6);
        if (attributes.isRoundTrip(values, Column.DELAY)) {
            edge.delayMs /= 2;
            draft.notes().assume("delay: half of the round trip that the file gives");
        }
        if (Double.isNaN(edge.delayMs)) {
            edge.lengthKm = lengthKm(edge, values);
        }
        edge.weight = attributes.amount(values, LinkTable.WEIGHT, (text, unit) -> Amounts.number(text));
        double reverseWeight =
                attributes.amount(values, LinkTable.REVERSE_WEIGHT, (text, unit) -> Amounts.number(text));
        if (!Double.isNaN(reverseWeight)) {
            edge.wayBack().weight = reverseWeight;
        }
        draft.source().at(owner.line(), () -> circuit(edge, values));
        attributes.noteUnread(values);
        return edge;
    }

    /** The texts of an edge's two ends. */
    Stream<String> ends(List<DocumentElement> values) {
        return Stream.of(attributes.text(values, Column.SOURCE), attributes.text(values, Column.TARGET));
    }

    /** Whether an id or a label names a node. */
    boolean knows(String name) {
        return !declared || draft.hasNode(idByName.getOrDefault(name, name));
    }

    /** TopoHub's "dist" is the great circle between the nodes' coordinates, even where those are pixels. */
    private double lengthKm(DraftLink edge, List<DocumentElement> values) {
        double lengthKm = attributes.amount(values, LinkTable.LENGTH, Amounts::lengthKm);
        Node.Location from = draft.places().get(edge.source).location;
        Node.Location to = draft.places().get(edge.target).location;
        if (onGlobe == null) {
            onGlobe = draft.isOnGlobe();
        }
        if (onGlobe
                || from == null
                || to == null
                || attributes
                        .find(values, LinkTable.LENGTH)
                        .filter(value -> value.name().equals("dist"))
                        .isEmpty()) {
            return lengthKm;
        }
        // Its synthetic networks lie on a plane that is measured in km.
        double straight = Math.hypot(from.latitude() - to.latitude(), from.longitude() - to.longitude());
        if (Math.abs(lengthKm - straight) <= ROUNDING * (1 + straight)) {
            return lengthKm;
        }
        draft.notes().assume("distance: 'dist' is not used, since it comes from coordinates that are not degrees");
        return Double.NaN;
    }

    private DraftLink circuit(DraftLink edge, List<DocumentElement> values) {
        edge.risks = values.stream()
                .flatMap(value -> attributes.find(List.of(value), LinkCells.RISKS).stream())
                .flatMap(value -> LinkCells.names(value.text()).stream())
                .toList();
        String status = attributes.text(values, LinkCells.STATUS);
        Optional<Boolean> inService = status.isEmpty() ? Optional.of(true) : LinkCells.inService(status);
        if (inService.isEmpty()) {
            draft.notes()
                    .warn(
                            draft.source(),
                            0,
                            "links of the status " + Spelling.quote(status) + " are taken as in service");
        } else if (!inService.get()) {
            edge.outOfService = status;
        }
        edge.bfd = attributes
                .find(values, LinkCells.BFD)
                .flatMap(timers ->
                        LinkCells.bfd(timers.text(), Heading.of(timers.name()).unit()))
                .orElse(null);
        return LinkCells.bundle(
                edge,
                count(values, LinkCells.MEMBERS),
                Amounts.members(attributes.text(values, Column.CAPACITY)),
                count(values, LinkCells.MIN_LINKS));
    }

    private int count(List<DocumentElement> values, Column column) {
        return attributes
                .find(values, column)
                .map(value -> LinkCells.members(value.text()))
                .orElse(0);
    }

    /** The node that a value names by its id, or else by a label that no other has. */
    int end(DocumentElement name) {
        return declared
                ? draft.node(name.line(), idByName.getOrDefault(name.text(), name.text()))
                : draft.mention(name.line(), name.text());
    }

    private double capacityBps(List<DocumentElement> values) {
        double bps = attributes.amount(values, Column.CAPACITY, Amounts::rateBps);
        if (Double.isNaN(bps)) {
            bps = attributes.amount(values, ZOO_BPS, Amounts::rateBps);
        }
        // The Zoo's LinkSpeed may be a range or a remark, and then says nothing.
        if (Double.isNaN(bps) && Amounts.isBare(attributes.text(values, ZOO_SPEED))) {
            String zooUnit = attributes.text(values, ZOO_UNIT);
            bps = attributes.amount(values, ZOO_SPEED, (text, unit) -> Amounts.rateBps(text, zooUnit));
        }
        return bps;
    }
}
