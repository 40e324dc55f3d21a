package dev.switchback.control.internal.text;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows of text in aligned columns, for a terminal or a Markdown page. For one thread. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    /** Adds a row. A double is shown to four digits, null as a dash, and a control character as a space. */
    public TextTable row(@Nullable Object... cells) {
        rows.add(Arrays.stream(cells).map(TextTable::show).toList());
        return this;
    }

    /** The number of rows, including any headings. */
    public int size() {
        return rows.size();
    }

    /** Prints the lines of {@link #toString}. */
    public void print(PrintWriter out) {
        toString().lines().forEach(out::println);
    }

    /** The table for a terminal. A row's last cell may run on, and does not widen its column. */
    @Override
    public String toString() {
        int[] widths = widths(1);
        return rows.stream()
                .map(row -> align(row, widths, "  ").stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    /** The table in Markdown, with its first row as the headings. */
    public String markdown() {
        int[] widths = widths(0);
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(1, Arrays.stream(widths).mapToObj("-"::repeat).toList());
        return lines.stream()
                .map(row -> row.stream().map(cell -> cell.replace('|', ' ')).toList())
                .map(row -> "| " + align(row, widths, " | ") + " |")
                .collect(Collectors.joining("\n"));
    }

    private int[] widths(int lastCellsIgnored) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size() - lastCellsIgnored; column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        return widths;
    }

    private static String align(List<String> row, int[] widths, String separator) {
        return IntStream.range(0, row.size())
                .mapToObj(column -> row.get(column)
                        + " "
                                .repeat(Math.max(
                                        0, widths[column] - row.get(column).length())))
                .collect(Collectors.joining(separator));
    }

    private static String show(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return Units.show(number);
        }
        return cell == null ? "-" : cell.toString().replaceAll("\\p{Cc}", " ");
    }
}
