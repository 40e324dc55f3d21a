package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads a typed table in which each row is a two-way link. */
final class LinkTable {
    static final Column WEIGHT = Column.optional("weight", "metric", "cost", "igp", "ospf", "forward weight");
    static final Column REVERSE_WEIGHT = Column.optional(
            "reverse_weight",
            "reverse metric",
            "reverse cost",
            "rev weight",
            "weight reverse",
            "weight back",
            "return weight");
    static final Column LENGTH = Column.optional("distance", "length", "dist");

    private static final Column ID = Column.optional("id", "link id", "link", "name", "label", "circuit", "edge");
    private static final Column[] COLUMNS = {
        Column.SOURCE, Column.TARGET, Column.CAPACITY, Column.DELAY, WEIGHT, REVERSE_WEIGHT, LENGTH, ID
    };

    /** What a slip of the hand adds to a name. Between digits it tells 10.1.11.1 from 10.11.1.1. */
    private static final Pattern SEPARATORS = Pattern.compile("(?<!\\d)[ .,_-]|[ .,_-](?!\\d)");

    private final NetworkDraft draft;
    private final Map<String, String> spellings = new HashMap<>();
    private final Map<String, String> byLetters = new HashMap<>();
    private final Set<String> warned = new HashSet<>();
    private final Map<String, Long> lineById = new HashMap<>();

    private LinkTable(NetworkDraft draft) {
        this.draft = draft;
    }

    /** Whether the text has a header of links, whole or not. */
    static boolean fits(SourceText source) {
        return Table.headerLine(source, COLUMNS).isPresent();
    }

    static boolean isWhole(SourceText source) {
        return Table.find(source, COLUMNS).isPresent();
    }

    static void read(NetworkDraft draft) {
        Table table = Table.of(draft.source(), COLUMNS);
        table.warnings().forEach(draft.notes()::warn);
        LinkTable reader = new LinkTable(draft);
        table.forEach(reader::add);
        if (draft.edges().size() > 2 && ArcPairs.mirrored(draft.edges())) {
            draft.notes()
                    .warn(
                            draft.source(),
                            0,
                            "every link is listed in both directions; a row is a two-way link, so these are parallel links");
        }
    }

    private void add(TableRow row) {
        DraftLink edge = draft.edge(row.line(), node(row, Column.SOURCE), node(row, Column.TARGET));
        edge.capacityBps = row.has(Column.CAPACITY) ? row.rateBps(Column.CAPACITY) : Double.NaN;
        edge.delayMs = row.has(Column.DELAY) ? row.timeNs(Column.DELAY) / 1e6 : Double.NaN;
        edge.lengthKm = row.has(LENGTH) && !row.has(Column.DELAY) ? row.lengthKm(LENGTH) : Double.NaN;
        edge.weight = row.has(WEIGHT) ? row.number(WEIGHT) : Double.NaN;
        if (row.has(REVERSE_WEIGHT)) {
            edge.weighBack(row.number(REVERSE_WEIGHT));
            if (!row.has(WEIGHT)) {
                edge.weight = 1;
                draft.notes().assume("weight: 1 from source to target where only the reverse weight is given");
            }
        }
        if (row.has(ID)) {
            edge.id = row.text(ID);
            Long earlier = lineById.putIfAbsent(edge.id, row.line());
            if (earlier != null) {
                throw row.error(
                        "the id " + Spelling.quote(edge.id) + " is taken by line " + earlier, "Give each link its own");
            }
        }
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
