package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads pyNTM's model file: tables of interfaces, nodes, demands and LSPs, each under a line with its name. */
final class PyntmReader {
    static final Pattern SECTION = Pattern.compile("([A-Z_]+_TABLE)[\\s,]*");

    private static final String UNIT = "Mbit/s";

    private final SourceText source;
    private final Map<String, List<Entry>> tables = new LinkedHashMap<>();

    private record Entry(long line, Map<String, String> cells) {
        String text(String column) {
            return cells.getOrDefault(column, "");
        }
    }

    private PyntmReader(SourceText source) {
        this.source = source;
        List<Entry> table = new ArrayList<>();
        List<String> header = List.of();
        long number = 0;
        for (String line : (Iterable<String>) source.text().lines()::iterator) {
            source.limit(++number, number, Limits.DEMANDS, "lines");
            Matcher section = SECTION.matcher(line.strip());
            List<String> cells = Arrays.stream(line.split(line.contains("\t") ? "\t" : line.contains(",") ? "," : " +"))
                    .map(String::strip)
                    .toList();
            if (String.join("", cells).isEmpty() || line.startsWith("#")) {
                continue;
            }
            if (section.matches()) {
                table = tables.computeIfAbsent(section.group(1), unused -> new ArrayList<>());
                header = List.of();
            } else if (header.isEmpty()) {
                header = cells;
            } else {
                Map<String, String> named = new HashMap<>();
                for (int i = 0; i < Math.min(header.size(), cells.size()); i++) {
                    named.put(Spelling.fold(header.get(i)), cells.get(i));
                }
                table.add(new Entry(number, named));
            }
        }
    }

    static void readNetwork(NetworkDraft draft) {
        PyntmReader model = new PyntmReader(draft.source());
        draft.directed(true);
        draft.notes().assume("pyNTM's capacities and traffic have no unit, and are read as " + UNIT);
        Map<List<Object>, DraftLink> unpaired = new HashMap<>();
        List<DraftLink> paired = new ArrayList<>();
        for (Entry entry : model.table("INTERFACES_TABLE")) {
            DraftLink arc = draft.edge(
                    entry.line(),
                    draft.mention(entry.line(), model.text(entry, "node_object_name")),
                    draft.mention(entry.line(), model.text(entry, "remote_node_object_name")));
            arc.id = entry.text("circuit_id");
            arc.weight = model.amount(entry, "cost", Amounts::number);
            arc.capacityBps = model.amount(entry, "capacity", text -> Amounts.rateBps(text, UNIT));
            DraftLink there = arc.id.isEmpty() ? null : unpaired.remove(List.of(arc.id, arc.target, arc.source));
            if (there != null) {
                there.back = arc;
                paired.add(arc);
            } else {
                unpaired.put(List.of(arc.id, arc.source, arc.target), arc);
            }
        }
        draft.edges().removeAll(new HashSet<>(paired));
        for (Entry entry : model.table("NODES_TABLE")) {
            draft.places()
                    .get(draft.mention(entry.line(), model.text(entry, "name")))
                    .locate(FieldScanner.coordinate(entry.text("lat")), FieldScanner.coordinate(entry.text("lon")));
        }
        model.tables.forEach((name, entries) -> {
            if (!name.matches("(?:INTERFACES|NODES|DEMANDS)_TABLE") && !entries.isEmpty()) {
                draft.notes().warn(draft.source(), entries.get(0).line(), "ignored the " + name);
            }
        });
        draft.ownDemands(series -> model.matrix(series, (entry, name) -> draft.node(entry.line(), name)));
    }

    static void readDemands(SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        notes.assume("pyNTM's traffic has no unit, and is read as " + UNIT);
        new PyntmReader(source).matrix(series, (entry, name) -> source.at(entry.line(), () -> network.findNode(name)));
    }

    private void matrix(DemandSeries series, java.util.function.ToIntBiFunction<Entry, String> nodes) {
        DemandSeries.Matrix matrix = series.start(source);
        for (Entry entry : table("DEMANDS_TABLE")) {
            matrix.add(
                    entry.line(),
                    nodes.applyAsInt(entry, text(entry, "source")),
                    nodes.applyAsInt(entry, text(entry, "dest")),
                    amount(entry, "traffic", text -> Amounts.rateBps(text, UNIT)));
        }
    }

    private List<Entry> table(String name) {
        return tables.getOrDefault(name, List.of());
    }

    private String text(Entry entry, String column) {
        if (entry.text(column).isEmpty()) {
            throw source.error(
                    entry.line(), "the row has no " + column, "Fill it in, under a header as pyNTM writes it");
        }
        return entry.text(column);
    }

    private double amount(Entry entry, String column, Function<String, Double> parser) {
        String text = text(entry, column);
        return source.at(entry.line(), () -> parser.apply(text));
    }
}
