package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.Units;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of text in aligned columns. */
final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();

    /** Adds a row. Doubles are shown to four digits, null as a dash, and control characters not at all. */
    TextTable row(@Nullable Object... cells) {
        rows.add(Arrays.stream(cells).map(TextTable::show).toList());
        return this;
    }

    void print(PrintWriter out) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<String> row : rows) {
            for (int column = 0; column < row.size() - 1; column++) {
                widths[column] = Math.max(widths[column], row.get(column).length() + 2);
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                line.append(row.get(column))
                        .append(" "
                                .repeat(Math.max(
                                        0, widths[column] - row.get(column).length())));
            }
            out.println(line.toString().stripTrailing());
        }
    }

    private static String show(@Nullable Object cell) {
        if (cell instanceof Double number) {
            return Units.show(number);
        }
        return cell == null ? "-" : cell.toString().replaceAll("\\p{Cc}", " ");
    }
}
