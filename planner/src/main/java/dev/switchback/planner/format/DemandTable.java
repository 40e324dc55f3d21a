package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Heading;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Reads a typed table in which each row is a one-way demand. A time column makes it a series. */
final class DemandTable {
    static final Column RATE = Column.required(
                    "rate",
                    "demand",
                    "traffic",
                    "bandwidth",
                    "bw",
                    "volume",
                    "load",
                    "throughput",
                    "bit rate",
                    "traffic rate",
                    "value",
                    "amount",
                    "size",
                    "busy hour",
                    "busy hour traffic",
                    "peak",
                    "peak traffic",
                    "peak rate",
                    "offered load")
            .orAnyIn(Heading.RATE);
    static final Column CLASS = Column.optional(
            "class",
            "traffic class",
            "tc",
            "cos",
            "exp",
            "qos",
            "priority",
            "service class",
            "class of service",
            "qos class",
            "cos class",
            "forwarding class",
            "phb",
            "dscp");
    private static final Column TIME = Column.optional("time", "timestamp", "matrix", "period", "snapshot", "hour");
    static final List<Column> COLUMNS = List.of(Column.SOURCE, Column.TARGET, RATE, CLASS, TIME);

    private DemandTable() {}

    /** The line of the text's header of demands, whole or not. */
    static Optional<Long> headerLine(SourceText source) {
        return Table.headerLine(source, COLUMNS.toArray(Column[]::new));
    }

    /** How many of its columns a whole header of demands has, or 0 if there is none. */
    static long columnsIn(SourceText source) {
        return Table.find(source, COLUMNS.toArray(Column[]::new))
                .map(table -> COLUMNS.stream().filter(table::has).count())
                .orElse(0L);
    }

    static boolean namesBothEnds(SourceText source) {
        return Table.find(source, Column.SOURCE, Column.TARGET).isPresent();
    }

    static void read(SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        Table table = Table.of(source, COLUMNS.toArray(Column[]::new));
        table.warnings().forEach(notes::warn);
        Map<String, DemandSeries.Matrix> matrices = new HashMap<>();
        Map<String, Integer> classes = new TreeMap<>();
        boolean dscp = table.has(CLASS) && table.heading(CLASS).key().equals("dscp");
        for (TableRow row : table) {
            Demand demand = new Demand(
                    row.node(Column.SOURCE, network),
                    row.node(Column.TARGET, network),
                    row.rateBps(RATE),
                    row.has(CLASS)
                            ? row.parse(
                                    CLASS,
                                    name -> classes.computeIfAbsent(name, unused -> TrafficClasses.parse(name, dscp)))
                            : 0);
            if (demand.source() == demand.target() && demand.rateBps() > 0) {
                notes.warn(source, row.line(), "dropped a demand from a node to itself");
            }
            matrices.computeIfAbsent(table.has(TIME) ? row.text(TIME) : "", time -> series.start(source, time))
                    .add(row.line(), demand);
        }
        classes.keySet().removeIf(name -> !dscp && Character.isDigit(name.charAt(0)));
        if (!classes.isEmpty()) {
            notes.assume("class: "
                    + ReadingNotes.some(classes.entrySet().stream()
                            .map(name -> name.getKey() + " is " + name.getValue())
                            .toList()));
        }
    }
}
