package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.DelimitedText;
import dev.switchback.control.internal.csv.Heading;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Network;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads demands from a grid with sources down its left edge and targets along its top. The corner may hold a unit. */
final class DemandMatrixReader {
    private static final Pattern SUMS = Pattern.compile("(?i)(?:grand |sub|row |column )?(?:totals?|sum)(?:[ :(].*)?");
    private static final Pattern RATE =
            Pattern.compile("(?i)\\+?[\\d.,][\\d.,' ]*+(?:e[+-]?\\d+)? ?[kmgt]?(?:b.{0,6}|e)?");
    private static final int SKIPPED = -1;
    private static final int UNNAMED = -2;

    private final DelimitedText sheet;
    private final Network network;
    private final ReadingNotes notes;
    private final Set<String> names;
    private final boolean cornerless;
    private final int left;
    private final String unit;
    private final List<Integer> targets = new ArrayList<>();

    private DemandMatrixReader(DelimitedText sheet, Network network, ReadingNotes notes) {
        this.notes = notes;
        names = names(network);
        this.sheet = sheet;
        this.network = network;
        DelimitedText.Line header = sheet.header();
        cornerless = isCornerless(header.cells(), names);
        Iterator<DelimitedText.Line> rows = sheet.iterator();
        left = rows.hasNext() ? margin(rows.next()) : 0;
        String cornerUnit = cornerless ? "" : Heading.of(header.cell(left)).unit();
        unit = cornerUnit.matches("(?i).*\\b(?:from|to|source|row)s?\\b.*") ? "" : cornerUnit;
        BitSet seen = new BitSet();
        for (int column = cornerless ? 0 : left + 1; column < header.cells().size(); column++) {
            String name = header.cell(column);
            int index = column;
            if (!cornerless
                    && isRemark(
                            name,
                            () -> java.util.stream.StreamSupport.stream(sheet.spliterator(), false)
                                    .map(line -> line.cell(index)))) {
                notes.warn(sheet.source(), 0, "ignored the column " + Spelling.quote(name));
                targets.add(SKIPPED);
            } else {
                targets.add(name.isEmpty() ? UNNAMED : node(header, name, seen));
            }
        }
    }

    /** The grid, if a row near the top is mostly the names of nodes. */
    static Optional<DelimitedText> find(SourceText source, Network network) {
        Set<String> names = names(network);
        return DelimitedText.find(source, cells -> {
            List<String> edge = cells.stream()
                    .skip(isCornerless(cells, names) ? 0 : 1)
                    .filter(cell -> !cell.isEmpty() && !Table.isTotal(cell))
                    .toList();
            long known = edge.stream()
                    .filter(cell -> names.contains(Spelling.fold(cell)))
                    .count();
            return known >= 2 && 2 * known >= edge.size() ? 1 : 0;
        });
    }

    static void read(DelimitedText sheet, Network network, DemandSeries series, ReadingNotes notes) {
        DemandMatrixReader reader = new DemandMatrixReader(sheet, network, notes);
        DemandSeries.Matrix matrix = series.start(sheet.source());
        BitSet seen = new BitSet();
        sheet.forEach(line -> reader.row(line, matrix, seen));
    }

    private void row(DelimitedText.Line line, DemandSeries.Matrix matrix, BitSet seen) {
        if (isRemark(line.first(), () -> line.cells().stream().skip(margin(line) + 1L))) {
            notes.warn(sheet.source(), line.number(), "ignored the row " + Spelling.quote(line.first()));
            return;
        }
        if (margin(line) != left || (cornerless && line.cells().size() <= targets.size())) {
            throw sheet.source()
                    .error(
                            line.number(),
                            "the row does not fit under the names in line "
                                    + sheet.header().number(),
                            "Give a matrix names along both edges, and a list the header: source, target, rate");
        }
        int from = node(line, line.first(), seen);
        for (int column = left + 1; column < line.cells().size() && from != SKIPPED; column++) {
            int to = target(column);
            if (to == SKIPPED || to == from || Table.isBlank(line.cell(column))) {
                continue;
            }
            if (to == UNNAMED) {
                throw sheet.source()
                        .error(
                                line.number(),
                                Spelling.quote(line.cell(column)) + " has no node's name above it",
                                "Put quotes around a value that holds a comma, or name the column");
            }
            int index = column;
            double bps = sheet.source().at(line.number(), () -> Amounts.rateBps(sheet.numeral(line, index), unit));
            matrix.add(line.number(), from, to, bps);
        }
    }

    /** Whether a row or a column is no node's and holds no rate. One with a rate may be a node's, misspelt. */
    private boolean isRemark(String name, Supplier<Stream<String>> cells) {
        return !name.isEmpty()
                && !names.contains(Spelling.fold(name))
                && !SUMS.matcher(name).matches()
                && cells.get().noneMatch(cell -> RATE.matcher(cell).matches());
    }

    private int target(int column) {
        return column - left <= targets.size() ? targets.get(column - left - 1) : UNNAMED;
    }

    /** The number of blank columns to the left of a row's name. */
    private static int margin(DelimitedText.Line line) {
        return line.cells().indexOf(line.first());
    }

    private int node(DelimitedText.Line line, String name, BitSet seen) {
        if (Table.isTotal(name) || (SUMS.matcher(name).matches() && !names.contains(Spelling.fold(name)))) {
            return SKIPPED;
        }
        int node = sheet.source().at(line.number(), () -> network.findNode(name));
        if (seen.get(node)) {
            throw sheet.source()
                    .error(line.number(), Spelling.quote(name) + " stands twice on an edge of the matrix", "Keep one");
        }
        seen.set(node);
        return node;
    }

    /** R, and text in columns, start the header with the first target. */
    private static boolean isCornerless(List<String> header, Set<String> names) {
        return !header.isEmpty()
                && header.lastIndexOf(header.get(0)) == 0
                && header.stream().allMatch(cell -> names.contains(Spelling.fold(cell)));
    }

    private static Set<String> names(Network network) {
        return network.nodes().stream()
                .flatMap(node -> Stream.concat(Stream.of(node.name()), node.aliases().stream()))
                .map(Spelling::fold)
                .collect(Collectors.toSet());
    }
}
