package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A CSV or TSV table with named columns in any order. For one thread. */
public final class Table implements Iterable<TableRow> {
    private static final int WIDEST = 256;
    private static final int COMPLETE = 1000;
    private static final Pattern BLANK = Pattern.compile("(?i)|[-\u2013\u2014]|n/a|null");
    private static final Pattern TOTAL = Pattern.compile("(?i)(?:grand |sub)?(?:totals?|sum):?");

    private final DelimitedText sheet;
    private final List<Heading> headings;
    private final Map<Column, Integer> positions;
    private DelimitedText.@Nullable Line units;

    private Table(DelimitedText sheet, Column... columns) {
        this.sheet = sheet;
        headings = headings(sheet.header().cells());
        positions = match(sheet.source(), headings, columns);
    }

    /** Reads a file whose header has all the required columns, or throws {@link InputException}. */
    public static Table read(Path file, Column... columns) {
        return of(SourceText.read(file), columns);
    }

    /** Parses a table as {@link #read} does, from text that is already in memory. */
    public static Table of(SourceText source, Column... columns) {
        Table table = find(source, columns).orElseThrow(() -> noHeader(source, columns));
        table.refuseTwins();
        table.refuseTableAbove(columns);
        Map<Integer, Column> byPosition = new HashMap<>();
        table.positions.forEach((column, position) -> byPosition.put(position, column));
        for (int i = 0; i < table.headings.size(); i++) {
            if (!table.headings.get(i).text().isEmpty()) {
                source.choices().note(source.file(), table.headings.get(i), byPosition.get(i));
            }
        }
        return table;
    }

    /** The table, if the text has a header with all the required columns. */
    public static Optional<Table> find(SourceText source, Column... columns) {
        return DelimitedText.find(source, cells -> Math.max(0, score(source, cells, columns) - COMPLETE))
                .map(sheet -> new Table(sheet, columns).withUnitsRow());
    }

    /** The line of the row near the top that names the most columns, even if it lacks a required one. */
    public static Optional<Long> headerLine(SourceText source, Column... columns) {
        return DelimitedText.find(source, cells -> score(source, cells, columns))
                .map(sheet -> sheet.header().number());
    }

    /** Whether a cell is empty, or holds one of the marks that people put for nothing. */
    public static boolean isBlank(String cell) {
        return BLANK.matcher(cell).matches();
    }

    /** Whether a cell labels the sum that a spreadsheet puts at a table's edge. */
    public static boolean isTotal(String cell) {
        return TOTAL.matcher(cell).matches();
    }

    /** Whether the header has a column. */
    public boolean has(Column column) {
        return positions.containsKey(column);
    }

    /** The heading of a column that the header has. */
    public Heading heading(Column column) {
        return headings.get(position(column));
    }

    /** What the user should know: the columns that are not read. */
    public List<String> warnings() {
        List<String> ignored = IntStream.range(0, headings.size())
                .filter(i ->
                        !positions.containsValue(i) && !headings.get(i).text().isEmpty())
                .mapToObj(i -> Spelling.quote(headings.get(i).text()))
                .toList();
        return ignored.isEmpty()
                ? List.of()
                : List.of(sheet.source().file() + ": ignored the column" + (ignored.size() > 1 ? "s " : " ")
                        + String.join(", ", ignored));
    }

    @Override
    public Iterator<TableRow> iterator() {
        return StreamSupport.stream(sheet.spliterator(), false)
                .filter(line -> !isSum(line) && (units == null || line.number() != units.number()))
                .map(this::row)
                .iterator();
    }

    DelimitedText sheet() {
        return sheet;
    }

    /** The column's index, or -1. */
    int position(Column column) {
        return positions.getOrDefault(column, -1);
    }

    String unit(Column column) {
        int position = position(column);
        return units == null || isBlank(units.cell(position))
                ? headings.get(position).unit()
                : units.cell(position).replaceAll("[()\\[\\]]", "");
    }

    private boolean isSum(DelimitedText.Line line) {
        return isTotal(line.first()) && lacksSomething(line);
    }

    private boolean lacksSomething(DelimitedText.Line line) {
        return positions.keySet().stream().anyMatch(column -> column.needed() && isBlank(line.cell(position(column))));
    }

    private TableRow row(DelimitedText.Line line) {
        if (isHeader(line)) {
            throw secondTable(line);
        }
        for (int i = headings.size(); i < line.cells().size(); i++) {
            if (line.cell(i).startsWith("#")) {
                break;
            }
            if (!line.cell(i).isEmpty()) {
                throw sheet.source()
                        .error(
                                line.number(),
                                "the row has " + line.cells().size() + " cells, but the header has " + headings.size(),
                                "Put quotes around a value that holds a comma, or name the extra column");
            }
        }
        return new TableRow(this, line);
    }

    /** Notes a row of nothing but units, right under the header. */
    private Table withUnitsRow() {
        Iterator<DelimitedText.Line> rows = sheet.iterator();
        DelimitedText.Line first = rows.hasNext() ? rows.next() : null;
        if (first != null
                && lacksSomething(first)
                && headings(first.cells()).stream().allMatch(cell -> cell.key().isEmpty())) {
            units = first;
        }
        return this;
    }

    private void refuseTwins() {
        ColumnChoices choices = sheet.source().choices();
        positions.forEach((column, position) -> {
            int rank = choices.rank(headings.get(position), column);
            for (int other = 0; other < headings.size(); other++) {
                if (!positions.containsValue(other) && choices.rank(headings.get(other), column) == rank) {
                    throw sheet.source()
                            .error(
                                    sheet.header().number(),
                                    "two columns hold the " + column.name() + ": "
                                            + Spelling.quote(
                                                    headings.get(position).text()) + " and "
                                            + Spelling.quote(headings.get(other).text()),
                                    "Remove or rename one, or for a network's tables choose with --column "
                                            + column.name() + "=HEADING");
                }
            }
        });
    }

    /** The header that names the most columns wins, and all above it would pass for titles. */
    private void refuseTableAbove(Column... columns) {
        if (Arrays.stream(columns).filter(Column::needed).count() > 1) {
            find(sheet.titles(), columns)
                    .filter(above -> above.sheet.delimiter() != ' ')
                    .filter(above -> StreamSupport.stream(above.sheet.spliterator(), false)
                            .anyMatch(line -> !above.lacksSomething(line)))
                    .ifPresent(above -> {
                        throw secondTable(sheet.header());
                    });
        }
    }

    /** Whether a row names two or more required columns, and each in its place. */
    private boolean isHeader(DelimitedText.Line line) {
        int named = 0;
        for (Map.Entry<Column, Integer> entry : positions.entrySet()) {
            if (entry.getKey().needed()) {
                String cell = line.cell(entry.getValue());
                if (cell.length() < 2
                        || !cell.equalsIgnoreCase(headings.get(entry.getValue()).text())) {
                    return false;
                }
                named++;
            }
        }
        return named > 1
                && !String.join("", line.cells())
                        .equalsIgnoreCase(String.join("", sheet.header().cells()));
    }

    private InputException secondTable(DelimitedText.Line line) {
        return sheet.source()
                .error(
                        line.number(),
                        "a second table starts here",
                        "Give each table a file of its own, or a sheet of a workbook");
    }

    private static List<Heading> headings(List<String> cells) {
        return cells.stream().limit(WIDEST).map(Heading::of).toList();
    }

    private static int score(SourceText source, List<String> cells, Column... columns) {
        Map<Column, Integer> found = match(source, headings(cells), columns);
        boolean complete = Arrays.stream(columns).allMatch(column -> !column.needed() || found.containsKey(column));
        // "A, B" heads two columns only beside a known word. Alone, it is a row of data.
        boolean worded =
                found.values().stream().anyMatch(position -> cells.get(position).length() > 1);
        return worded ? found.size() + (complete ? COMPLETE : 0) : 0;
    }

    /** Gives out the best matches first, so that a heading that two columns accept goes to the likelier one. */
    private static Map<Column, Integer> match(SourceText source, List<Heading> headings, Column... columns) {
        record Match(Column column, int position, int rank) {}
        List<Match> matches = new ArrayList<>();
        for (Column column : columns) {
            for (int i = 0; i < headings.size(); i++) {
                int rank = source.choices().rank(headings.get(i), column);
                if (rank != Heading.NO_MATCH) {
                    matches.add(new Match(column, i, rank));
                }
            }
        }
        matches.sort(Comparator.comparingInt(Match::rank));
        Map<Column, Integer> positions = new LinkedHashMap<>();
        for (Match match : matches) {
            if (!positions.containsValue(match.position())) {
                positions.putIfAbsent(match.column(), match.position());
            }
        }
        return positions;
    }

    private static InputException noHeader(SourceText source, Column... columns) {
        Optional<Table> nearest = DelimitedText.find(source, cells -> score(source, cells, columns))
                .map(sheet -> new Table(sheet, columns));
        List<Column> needed = Arrays.stream(columns).filter(Column::needed).toList();
        String remedy = "Start the table with a row that names the columns "
                + needed.stream().map(Column::name).collect(Collectors.joining(", "));
        if (nearest.isEmpty()) {
            return source.error(0, "has no header", remedy);
        }
        Table table = nearest.get();
        String missing = needed.stream()
                .filter(column -> !table.has(column))
                .map(column -> Spelling.quote(column.name()))
                .collect(Collectors.joining(" or "));
        return source.error(
                table.sheet.header().number(),
                "the header "
                        + Spelling.quote(String.join(", ", table.sheet.header().cells())) + " has no column " + missing,
                remedy);
    }
}
