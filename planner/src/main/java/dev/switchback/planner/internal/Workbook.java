package dev.switchback.planner.internal;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.plan.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/**
 * Turns each sheet of an .xlsx workbook into CSV in which line n is row n, so that the readers of tables need to know
 * nothing of workbooks.
 */
public final class Workbook {
    private static final int MAX_ROWS = 1 << 20;
    private static final int MAX_PARTS = 10_000;
    private static final int MAX_DIGITS = 40;
    private static final long MAX_UNPACKED_BYTES = (long) Limits.WORKBOOK_MIB << 20;
    private static final Pattern THREE_DECIMALS = Pattern.compile("[1-9]\\d{0,2}\\.\\d{3}");

    /** A number format that shows a unit after the unscaled number, as {@code 0 "km"} does. */
    private static final Pattern UNIT_FORMAT =
            Pattern.compile("(?:General|[#0,.]*[#0])(?:\\\\? )?\"\\s*(\\p{L}[\\p{L}/]{0,8})\"");

    private final Path file;
    private long cells;
    private long characters;

    /** A sheet that holds something. Its text goes by the name {@code FILE[SHEET]}. */
    public record Page(String name, boolean hidden, SourceText source) {}

    private Workbook(Path file) {
        this.file = file;
    }

    /** The sheets in their order, or an {@link InputException} if the bytes are no workbook or exceed a limit. */
    public static List<Page> read(Path file, byte[] bytes) {
        Workbook reader = new Workbook(file);
        try {
            reader.checkArchive(bytes);
            return reader.pages(bytes);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            // The library reports damage by whichever exception its parser met.
            throw new InputException(
                    file,
                    0,
                    "is a damaged workbook (.xlsx), or one that was cut short",
                    "Save it again, or save each sheet as CSV");
        }
    }

    private void checkArchive(byte[] bytes) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            if (zip.getEntry("[Content_Types].xml") == null
                    || parts.stream().noneMatch(part -> part.getName().matches("(?i)(?:.*/)?workbook[^/]*\\.xml"))) {
                throw new InputException(
                        file,
                        0,
                        "is a zip archive, an .ods or an .xlsb file, but no .xlsx workbook",
                        "Save it as .xlsx or as CSV, or unpack the archive");
            }
            limit(parts.size(), MAX_PARTS, "parts in a workbook");
            long left = MAX_UNPACKED_BYTES;
            // An archive may understate its sizes, so the parts are unpacked and counted.
            for (ZipArchiveEntry part : parts) {
                try (InputStream in = zip.getInputStream(part)) {
                    left -= part.getSize() > left ? part.getSize() : in.skip(left + 1);
                }
                limit(left < 0 ? Long.MAX_VALUE : 0, Limits.WORKBOOK_MIB, "MiB in a workbook, unpacked");
            }
        }
    }

    private List<Page> pages(byte[] bytes) throws IOException {
        try (ReadableWorkbook book =
                new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
            List<Sheet> sheets = book.getSheets().toList();
            limit(sheets.size(), Limits.SHEETS, "sheets");
            List<Page> pages = new ArrayList<>();
            for (Sheet sheet : sheets) {
                String text = csv(sheet);
                if (!text.isBlank()) {
                    Path shown = Path.of(file + "[" + sheet.getName().replaceAll("[^ -~]|/", "?") + "]");
                    pages.add(new Page(
                            sheet.getName(),
                            sheet.getVisibility() != SheetVisibility.VISIBLE,
                            new SourceText(shown, text)));
                }
            }
            return pages;
        }
    }

    private String csv(Sheet sheet) throws IOException {
        StringBuilder text = new StringBuilder();
        int line = 1;
        try (Stream<Row> rows = sheet.openStream()) {
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                Row row = each.next();
                limit(row.getRowNum(), MAX_ROWS, "rows in a sheet");
                cells += row.getCellCount();
                limit(cells, Limits.CELLS, "cells");
                int lines = Math.max(text.isEmpty() ? 0 : 1, row.getRowNum() - line);
                String typed = csv(row);
                if (!typed.isEmpty()) {
                    count(lines);
                    text.append("\n".repeat(lines)).append(typed);
                    line += lines;
                }
            }
        }
        return text.append('\n').toString();
    }

    private String csv(Row row) {
        StringBuilder line = new StringBuilder();
        int commas = 0;
        for (int column = 0; column < row.getCellCount(); column++) {
            String cell = row.getOptionalCell(column).map(Workbook::text).orElse("");
            if (!cell.isBlank()) {
                count(cell.length());
                // A line break becomes one that starts no line of the CSV.
                String quoted = cell.replace("\"", "\"\"").replaceAll("\\R", "\u2028");
                line.append(",".repeat(column - commas))
                        .append('"')
                        .append(quoted)
                        .append('"');
                commas = column;
            }
        }
        return line.toString();
    }

    private static String text(Cell cell) {
        if (cell.getType() == CellType.ERROR) {
            return Objects.requireNonNullElse(cell.getRawValue(), "#VALUE!");
        }
        if (cell.getValue() instanceof BigDecimal number) {
            return number(number, Objects.requireNonNullElse(cell.getDataFormatString(), ""));
        }
        // A program that writes a formula need not work out its value.
        return cell.getValue() == null && cell.getFormula() != null ? "#UNCALCULATED!" : cell.getText();
    }

    private static String number(BigDecimal value, String format) {
        if (Math.abs((long) value.scale()) > MAX_DIGITS || value.precision() > MAX_DIGITS) {
            return Double.toString(value.doubleValue());
        }
        boolean percent = format.endsWith("%") && !format.endsWith("\\%");
        // Spreadsheets keep 15 digits, and store 3.3 as 3.2999999999999998.
        String digits = (percent ? value.movePointRight(2) : value)
                .round(new java.math.MathContext(15))
                .stripTrailingZeros()
                .toPlainString();
        Matcher unit = UNIT_FORMAT.matcher(format);
        // A fourth decimal shows that the point separates no thousands.
        return digits
                + (THREE_DECIMALS.matcher(digits).matches() ? "0" : "")
                + (percent ? "%" : unit.matches() ? " " + unit.group(1) : "");
    }

    private void count(int more) {
        characters += more;
        limit(characters, Limits.FILE_MIB << 20, "characters in a workbook's cells");
    }

    private void limit(long count, int limit, String things) {
        if (count > limit) {
            throw Limits.exceeded(limit, things).at(file, 0);
        }
    }
}
