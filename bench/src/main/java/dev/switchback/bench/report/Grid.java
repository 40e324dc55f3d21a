package dev.switchback.bench.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table in Markdown, aligned so that it reads as well in a terminal. */
public final class Grid {
    private final List<List<String>> rows = new ArrayList<>();

    /** With these headings. */
    public Grid(String... headings) {
        rows.add(List.of(headings));
    }

    /** Adds a row, with a cell for each heading. */
    public Grid add(String... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> cell.replaceAll("[\\p{Cc}|]", " "))
                .toList());
        return this;
    }

    boolean isEmpty() {
        return rows.size() == 1;
    }

    @Override
    public String toString() {
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElseThrow())
                .toArray();
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        return lines.stream()
                .map(line -> IntStream.range(0, widths.length)
                        .mapToObj(column -> line.get(column)
                                + " ".repeat(widths[column] - line.get(column).length()))
                        .collect(Collectors.joining(" | ", "| ", " |")))
                .collect(Collectors.joining("\n"));
    }
}
