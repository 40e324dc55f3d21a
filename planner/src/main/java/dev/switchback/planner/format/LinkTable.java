package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a typed table in which each row is a two-way link. */
final class LinkTable {
    static final Column WEIGHT = Column.optional(
            "weight",
            "metric",
            "cost",
            "igp",
            "ospf",
            "forward weight",
            "isis",
            "metric a",
            "a metric",
            "a end metric",
            "metric a end",
            "cost a",
            "a cost",
            "a end cost");
    static final Column REVERSE_WEIGHT = Column.optional(
            "reverse_weight",
            "reverse metric",
            "reverse cost",
            "rev weight",
            "weight reverse",
            "weight back",
            "return weight",
            "return metric",
            "metric back",
            "metric z",
            "z metric",
            "z end metric",
            "metric z end",
            "metric b",
            "b metric",
            "b end metric",
            "cost z",
            "z cost",
            "z end cost",
            "cost b",
            "b cost",
            "b end cost");
    static final Column LENGTH = Column.optional(
                    "distance",
                    "length",
                    "dist",
                    "fibre length",
                    "fiber length",
                    "route length",
                    "span length",
                    "fibre distance",
                    "fiber distance",
                    "route distance")
            .orAnyIn("km|miles");

    private static final Column REVERSE_DELAY = Column.optional("reverse_delay", "reverse latency");
    private static final Column REVERSE_CAPACITY =
            Column.optional("reverse_capacity", "reverse bandwidth", "reverse speed");
    private static final Column ID = Column.optional(
            "id",
            "link id",
            "link",
            "name",
            "label",
            "circuit",
            "edge",
            "ckt",
            "cct",
            "circuit ref",
            "circuit reference",
            "circuit no",
            "circuit number");
    static final List<Column> COLUMNS = List.of(
            Column.SOURCE,
            Column.TARGET,
            Column.CAPACITY,
            Column.DELAY,
            WEIGHT,
            REVERSE_WEIGHT,
            LENGTH,
            ID,
            REVERSE_DELAY,
            REVERSE_CAPACITY,
            LinkCells.MEMBERS,
            LinkCells.MIN_LINKS,
            LinkCells.RISKS,
            LinkCells.STATUS,
            LinkCells.BFD,
            LinkCells.BFD_MULTIPLIER);

    /** What a slip of the hand adds to a name. Between digits it tells 10.1.11.1 from 10.11.1.1. */
    private static final Pattern SEPARATORS = Pattern.compile("(?<!\\d)[ .,_-]|[ .,_-](?!\\d)");

    private final NetworkDraft draft;
    private final Table table;
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, String> byLetters = new HashMap<>();
    private final Set<String> warned = new HashSet<>();
    private final Map<String, Long> lineById = new HashMap<>();

    private LinkTable(NetworkDraft draft, Table table) {
        this.draft = draft;
        this.table = table;
    }

    /** Whether the text has a header of links, whole or not. */
    static boolean fits(SourceText source) {
        return Table.headerLine(source, columns()).isPresent();
    }

    static boolean isWhole(SourceText source) {
        return Table.find(source, columns()).isPresent();
    }

    /** Whether a sheet, of which only the header is known, is more like a table of links than one of demands. */
    static boolean isLikelierThanDemands(SourceText source) {
        long own = Table.find(source, columns())
                .map(table -> COLUMNS.stream().filter(table::has).count())
                .orElse(0L);
        return own > 0 && own >= DemandTable.columnsIn(source);
    }

    static void read(NetworkDraft draft) {
        Table table = Table.of(draft.source(), columns());
        table.warnings().forEach(draft.notes()::warn);
        if (table.has(Column.DELAY) && table.heading(Column.DELAY).roundTrip()) {
            draft.notes()
                    .assume("delay: half of the round trip in "
                            + Spelling.quote(table.heading(Column.DELAY).text()));
        }
        LinkTable reader = new LinkTable(draft, table);
        table.forEach(reader::add);
        if (draft.edges().size() > 2 && ArcPairs.mirrored(draft.edges())) {
            draft.notes()
                    .warn(
                            draft.source(),
                            0,
                            "every link is listed in both directions; a row is a two-way link, so these are parallel links");
        }
    }

    private static Column[] columns() {
        return COLUMNS.toArray(Column[]::new);
    }

    private void add(TableRow row) {
        DraftLink edge = draft.edge(row.line(), node(row, Column.SOURCE), node(row, Column.TARGET));
        if (row.has(LinkCells.STATUS) && !row.parse(LinkCells.STATUS, LinkTable::inService)) {
            // The other cells of a circuit that is only planned often say "TBC".
            edge.outOfService = row.text(LinkCells.STATUS);
            edge.id = row.has(ID) ? row.text(ID) : "";
            return;
        }
        amounts(row, edge);
        circuit(row, edge);
        if (row.has(ID)) {
            edge.id = row.text(ID);
            Long earlier = lineById.putIfAbsent(edge.id, row.line());
            if (earlier != null) {
                throw row.error(
                        "the id " + Spelling.quote(edge.id) + " is taken by line " + earlier, "Give each link its own");
            }
        }
    }

    private void amounts(TableRow row, DraftLink edge) {
        edge.capacityBps = row.has(Column.CAPACITY) ? row.rateBps(Column.CAPACITY) : Double.NaN;
        edge.delayMs = row.has(Column.DELAY) ? row.delayMs(Column.DELAY, draft.delayUnit()) : Double.NaN;
        edge.lengthKm = row.has(LENGTH) && !row.has(Column.DELAY) ? row.lengthKm(LENGTH) : Double.NaN;
        edge.weight = row.has(WEIGHT) ? row.number(WEIGHT) : Double.NaN;
        if (row.has(REVERSE_WEIGHT)) {
            edge.wayBack().weight = row.number(REVERSE_WEIGHT);
            if (!row.has(WEIGHT)) {
                edge.weight = 1;
                draft.notes().assume("weight: 1 from source to target where only the reverse weight is given");
            }
        }
        if (row.has(REVERSE_DELAY)) {
            edge.wayBack().delayMs = row.delayMs(REVERSE_DELAY, draft.delayUnit());
        }
        if (row.has(REVERSE_CAPACITY)) {
            edge.wayBack().capacityBps = row.rateBps(REVERSE_CAPACITY);
        }
    }

    private void circuit(TableRow row, DraftLink edge) {
        int members = row.has(LinkCells.MEMBERS) ? row.parse(LinkCells.MEMBERS, LinkCells::members) : 0;
        int inCapacity = row.has(Column.CAPACITY) ? Amounts.members(row.numeral(Column.CAPACITY)) : 0;
        int minLinks = row.has(LinkCells.MIN_LINKS) ? row.parse(LinkCells.MIN_LINKS, LinkCells::members) : 0;
        draft.source().at(row.line(), () -> LinkCells.bundle(edge, members, inCapacity, minLinks));
        if (row.has(LinkCells.RISKS)) {
            edge.risks = LinkCells.names(row.lines(LinkCells.RISKS));
        }
        if (row.has(LinkCells.BFD)) {
            String timers = row.numeral(LinkCells.BFD);
            Optional<Link.Timers> own = row.parse(
                    LinkCells.BFD,
                    unused -> LinkCells.bfd(timers, table.heading(LinkCells.BFD).unit()));
            edge.bfd = own.map(given -> row.has(LinkCells.BFD_MULTIPLIER)
                            ? new Link.Timers(given.intervalNs(), row.integer(LinkCells.BFD_MULTIPLIER, 1, 255))
                            : given)
                    .orElse(null);
        }
    }

    private static boolean inService(String status) {
        return LinkCells.inService(status)
                .orElseThrow(() -> new InputException(
                        "the status " + Spelling.quote(status) + " does not say whether the link is in service",
                        "Write 'in service' or 'out of service', or keep every link with --column status="));
    }

    /** A name in another letter case is the same node, under its first spelling. */
    private int node(TableRow row, Column column) {
        String typed = row.text(column);
        String first = spellings.computeIfAbsent(Spelling.fold(typed), unused -> typed);
        if (!first.equals(typed)) {
            draft.notes().assume(Spelling.quote(typed) + " is the node " + Spelling.quote(first));
        }
        String similar = byLetters.computeIfAbsent(
                SEPARATORS.matcher(Spelling.fold(first)).replaceAll(""), unused -> first);
        if (!similar.equals(first) && warned.add(first)) {
            draft.notes()
                    .warn(
                            draft.source(),
                            row.line(),
                            Spelling.quote(first) + " and " + Spelling.quote(similar) + " are taken as two nodes");
        }
        return draft.mention(row.line(), first);
    }
}
