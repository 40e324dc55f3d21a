package dev.switchback.control.internal.csv;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The cells of a delimited file from its header down. Rows are parsed as they are asked for. */
public final class DelimitedText implements Iterable<DelimitedText.Line> {
    private static final int TITLE_LINES = 100;
    private static final int MAX_HEADER_CHARS = 1 << 17;
    private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([^\"\n])\"?[,;\t]*\n");
    private static final Pattern COMMENT = Pattern.compile("(?s)(?:#(?!\\d+$|N/A|[A-Z/0]+[!?])|//|```).*");
    private static final Pattern SPACES = Pattern.compile("[\\h\\v]+");
    private static final Pattern INVISIBLE = Pattern.compile("[\u200b\u200e\u200f\u2060\ufeff]");

    private final SourceText source;
    private final char delimiter;
    private final int offset;
    private final Line header;
    private final Map<Integer, Set<Character>> decimalMarks = new HashMap<>();
    private boolean marksKnown;

    /**
     * One row, and its first line in the file.
     *
     * @param cells without their outer spaces, and each on one line
     * @param raw the same cells as they were typed, unless spaces delimit them
     */
    public record Line(long number, List<String> cells, List<String> raw) {
        Line(long number, List<String> cells) {
            this(number, cells, cells);
        }

        /** A cell, blank past the row's end. */
        public String cell(int index) {
            return index < cells.size() ? cells.get(index) : "";
        }

        /** The first cell that is not blank, if any is. */
        public String first() {
            return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        }
    }

    private DelimitedText(SourceText source, char delimiter, int offset, Line header) {
        this.source = source;
        this.delimiter = delimiter;
        this.offset = offset;
        this.header = header;
    }

    /** Finds the delimiter and the row near the top that score highest as a header, if any scores above 0. */
    public static Optional<DelimitedText> find(SourceText source, ToIntFunction<List<String>> score) {
        Matcher declared = DECLARED.matcher(source.text());
        // Spaces come last and apart, or a title such as "Links from Oslo to Rome" would pass for a header.
        return best(source, (declared.lookingAt() ? declared.group(1) : "") + "\t,;|", score)
                .or(() -> best(source, " ", score).filter(DelimitedText::isAligned));
    }

    private static Optional<DelimitedText> best(
            SourceText source, String delimiters, ToIntFunction<List<String>> score) {
        String text = source.text();
        DelimitedText best = null;
        int bestScore = 0;
        int offset = 0;
        for (int line = 1; line <= TITLE_LINES && offset < Math.min(text.length(), MAX_HEADER_CHARS); line++) {
            String top = text.substring(offset, Math.min(text.length(), offset + MAX_HEADER_CHARS));
            for (int i = 0; i < delimiters.length(); i++) {
                char delimiter = delimiters.charAt(i);
                Line row = new Line(line, firstRow(top, delimiter));
                int points = 2 * score.applyAsInt(row.cells()) - (isComment(row) ? 1 : 0);
                boolean finer = best != null
                        && best.offset == offset
                        && row.cells().size() > best.header.cells().size();
                if (points > bestScore || (points == bestScore && finer)) {
                    best = new DelimitedText(source, delimiter, offset, row);
                    bestScore = points;
                }
            }
            int end = text.indexOf('\n', offset);
            offset = end < 0 ? text.length() : end + 1;
        }
        return Optional.ofNullable(best);
    }

    public SourceText source() {
        return source;
    }

    public Line header() {
        return header;
    }

    /** The rows under the header, without blank ones, comments and repeats of the header. */
    @Override
    public Iterator<Line> iterator() {
        long cells =
                source.text().chars().filter(c -> c == delimiter || c == '\n').count();
        source.limit(0, cells, Limits.CELLS, "cells");
        return new Rows();
    }

    /** A cell's number with a decimal point and no thousands separators, followed by whatever follows it. */
    public String numeral(Line line, int index) {
        return DecimalMarks.plain(
                Normalizer.normalize(line.cell(index), Normalizer.Form.NFKC), digits -> decimalMark(digits, index));
    }

    /** Settles 1,234 by the other numbers of its column, then by those of the file, then by the delimiter. */
    private char decimalMark(String digits, int column) {
        gatherMarks();
        for (int scope : new int[] {column, -1}) {
            Set<Character> marks = decimalMarks.getOrDefault(scope, Set.of());
            if (marks.size() == 1) {
                return marks.iterator().next();
            }
        }
        boolean comma = digits.contains(",");
        if (delimiter == ',' || (delimiter != ';' && !comma)) {
            return '.';
        }
        if (delimiter == ';' && comma && !digits.endsWith("000")) {
            return ',';
        }
        throw new InputException(
                Spelling.quote(digits) + " is ambiguous: its mark may be a decimal mark or a thousands separator",
                "Write " + digits.replaceAll("[.,]", "") + " or " + digits + "0");
    }

    private void gatherMarks() {
        if (marksKnown) {
            return;
        }
        marksKnown = true;
        for (Line line : this) {
            for (int i = 0; i < Math.min(line.cells().size(), header.cells().size()); i++) {
                char mark = DecimalMarks.evidence(line.cell(i));
                if (mark != DecimalMarks.UNKNOWN) {
                    decimalMarks.computeIfAbsent(i, unused -> new TreeSet<>()).add(mark);
                    decimalMarks.computeIfAbsent(-1, unused -> new TreeSet<>()).add(mark);
                }
            }
        }
    }

    /** Whether the first row is as wide as the header, or wider by the corner that a matrix's header leaves out. */
    private boolean isAligned() {
        Iterator<Line> rows = iterator();
        int surplus =
                rows.hasNext() ? rows.next().cells().size() - header.cells().size() : -1;
        return surplus == 0 || surplus == 1;
    }

    /** A quotation mark that is left open ends at the next one, and takes the rows between into its cell. */
    private void refuseSwallowedRows(long number, CSVRecord record) {
        for (String cell : record.values()) {
            if (cell.indexOf('\n') < 0) {
                continue;
            }
            // In prose, a space follows a comma.
            long delimiters = IntStream.range(0, cell.length())
                    .filter(i -> cell.charAt(i) == delimiter && !cell.startsWith(" ", i + 1))
                    .count();
            boolean rows =
                    delimiter != ' ' && delimiters >= Math.max(1, header.cells().size() - 1);
            if (rows
                    || (cell.endsWith("\"")
                            && cell.chars().filter(c -> c == '"').count() % 2 == 1)) {
                throw source.error(
                        number, "a quotation mark opens here and takes in the rows below", "Close it, or remove it");
            }
        }
    }

    /** The text above the header. */
    SourceText titles() {
        return new SourceText(source.file(), source.text().substring(0, offset), source.choices());
    }

    char delimiter() {
        return delimiter;
    }

    private static boolean isComment(Line line) {
        return COMMENT.matcher(line.cell(0)).matches();
    }

    private static List<String> firstRow(String text, char delimiter) {
        try {
            Iterator<CSVRecord> records = parser(text, delimiter).iterator();
            return records.hasNext() ? cells(records.next(), delimiter) : List.of();
        } catch (UncheckedIOException strayQuote) {
            return List.of();
        }
    }

    private static CSVParser parser(String text, char delimiter) {
        try {
            return CSVFormat.RFC4180
                    .builder()
                    .setDelimiter(delimiter)
                    .setIgnoreSurroundingSpaces(delimiter != ' ')
                    .setTrailingData(true)
                    .get()
                    .parse(new StringReader(text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> cells(CSVRecord record, char delimiter) {
        List<String> cells = new ArrayList<>();
        for (String raw : record.values()) {
            boolean clean = raw.chars().allMatch(c -> c > ' ' && c < 0x7f);
            String cell = clean
                    ? raw
                    : SPACES.matcher(INVISIBLE.matcher(raw).replaceAll(""))
                            .replaceAll(" ")
                            .strip();
            if (delimiter == ' '
                    && cell.startsWith("(")
                    && cells.size() > 0
                    && cells.get(cells.size() - 1).length() < 40) {
                cells.add(cells.remove(cells.size() - 1) + " " + cell);
            } else if (delimiter != ' ' || !cell.isEmpty()) {
                cells.add(cell);
            }
        }
        return cells;
    }

    private final class Rows implements Iterator<Line> {
        private final CSVParser parser = parser(source.text().substring(offset), delimiter);
        private final Iterator<CSVRecord> records = parser.iterator();
        private @Nullable Line ahead = advance();

        @Override
        public boolean hasNext() {
            return ahead != null;
        }

        @Override
        public Line next() {
            Line line = ahead;
            if (line == null) {
                throw new NoSuchElementException();
            }
            ahead = advance();
            return line;
        }

        private @Nullable Line advance() {
            while (true) {
                long number = header.number() + parser.getCurrentLineNumber();
                try {
                    if (!records.hasNext()) {
                        return null;
                    }
                } catch (UncheckedIOException e) {
                    throw source.error(
                            number, "a quotation mark opens here and never closes", "Close it, or remove it");
                }
                CSVRecord record = records.next();
                List<String> cells = cells(record, delimiter);
                Line line = new Line(number, cells, delimiter == ' ' ? cells : Arrays.asList(record.values()));
                refuseSwallowedRows(number, record);
                boolean rule = delimiter == '|' && line.first().matches(":?--+:?");
                if (number > header.number()
                        && !(rule
                                || line.first().isEmpty()
                                || isComment(line)
                                || line.cells().equals(header.cells()))) {
                    return line;
                }
            }
        }
    }
}
