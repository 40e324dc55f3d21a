package dev.switchback.planner.format;

import org.jspecify.annotations.Nullable;

/**
 * A heading of a table, or an attribute of a graph, and what was read from it. Immutable.
 *
 * @param file the file, or {@code FILE[SHEET]} for a sheet of a workbook
 * @param heading as the file spells it
 * @param column the name that {@link NetworkFiles#column} takes, or null if nothing was read from it
 */
public record ColumnUse(
        String file, String heading, @Nullable String column) {}
