package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Column;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Makes nodes and edges from named values, which is what GraphML, GML and node-link JSON all come down to. */
final class AttributeGraph {
    private static final Column ID = Column.optional("id");
    private static final Column LABEL = Column.optional("label", "name", "hostname");
    private static final Column LATITUDE = Column.optional("latitude", "lat");
    private static final Column LONGITUDE = Column.optional("longitude", "lon", "long", "lng");
    private static final Column ZOO_BPS = Column.optional("linkspeedraw");
    private static final Column ZOO_UNIT = Column.optional("linkspeedunits");
    private static final Column ZOO_SPEED = Column.optional("linkspeed");

    private final NetworkDraft draft;
    private final Attributes attributes;
    private final Map<String, String> idByName = new HashMap<>();
    private boolean declared;

    AttributeGraph(NetworkDraft draft) {
        this.draft = draft;
        attributes = new Attributes(draft.source());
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
        draft.declare(owner.line(), id, label, latitude, longitude);
        idByName.put(id, id);
        idByName.merge(label, id, (earlier, later) -> earlier.equals(label) ? earlier : label);
        declared = true;
    }

    /** Adds an edge, once all the nodes are declared. */
    DraftLink edge(DocumentElement owner, List<DocumentElement> values) {
        DraftLink edge = draft.edge(
                owner.line(),
                end(attributes.require(owner, values, Column.SOURCE)),
                end(attributes.require(owner, values, Column.TARGET)));
        edge.id = attributes.text(values, ID);
        edge.capacityBps = capacityBps(values);
        edge.delayMs = attributes.amount(values, Column.DELAY, (text, unit) -> Amounts.timeNs(text, unit) / 1e6);
        if (Double.isNaN(edge.delayMs)) {
            edge.lengthKm = attributes.amount(values, LinkTable.LENGTH, Amounts::lengthKm);
        }
        edge.weight = attributes.amount(values, LinkTable.WEIGHT, (text, unit) -> Amounts.number(text));
        double reverseWeight =
                attributes.amount(values, LinkTable.REVERSE_WEIGHT, (text, unit) -> Amounts.number(text));
        if (!Double.isNaN(reverseWeight)) {
            edge.weighBack(reverseWeight);
        }
        return edge;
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
