package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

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
            "size");
    static final Column CLASS = Column.optional("class", "traffic class", "tc", "cos", "exp", "qos", "priority");
    private static final Column TIME = Column.optional("time", "timestamp", "matrix", "period", "snapshot", "hour");
    private static final Column[] COLUMNS = {Column.SOURCE, Column.TARGET, RATE, CLASS, TIME};

    private DemandTable() {}

    /** The line of the text's header of demands, whole or not. */
    static Optional<Long> headerLine(SourceText source) {
        return Table.headerLine(source, COLUMNS);
    }

    static boolean namesBothEnds(SourceText source) {
        return Table.find(source, Column.SOURCE, Column.TARGET).isPresent();
    }

    static void read(SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        Table table = Table.of(source, COLUMNS);
        table.warnings().forEach(notes::warn);
        Map<String, DemandSeries.Matrix> matrices = new HashMap<>();
        for (TableRow row : table) {
            Demand demand = new Demand(
                    row.node(Column.SOURCE, network),
                    row.node(Column.TARGET, network),
                    row.rateBps(RATE),
                    row.has(CLASS) ? row.integer(CLASS, 0, 7) : 0);
            if (demand.source() == demand.target() && demand.rateBps() > 0) {
                notes.warn(source, row.line(), "dropped a demand from a node to itself");
            }
            matrices.computeIfAbsent(table.has(TIME) ? row.text(TIME) : "", time -> series.start(source, time))
                    .add(row.line(), demand);
        }
    }
}
