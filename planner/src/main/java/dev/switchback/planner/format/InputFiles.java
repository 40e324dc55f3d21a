package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.internal.Workbook;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens each file of a reading once, and finds in a workbook the sheet that holds each table. */
final class InputFiles {
    private static final byte[] ZIP = {'P', 'K', 3, 4};

    private final ReadingNotes notes;
    private final Map<Path, List<Workbook.Page>> workbooks = new LinkedHashMap<>();
    private final Set<Path> taken = new HashSet<>();

    /** The tables that a workbook may hold. A sheet's name counts for the first kind that it suggests. */
    enum Kind {
        DEMANDS("demand|traffic|matri[xc]|\\btm\\b|flows"),
        RISKS("risk|srlg|duct"),
        LINKS("link|circuit|topology|edges|trunk|adjacenc"),
        NODES("node|router|device|site|\\bpops?\\b");

        private final Pattern names;

        Kind(String names) {
            this.names = Pattern.compile(names);
        }

        static Optional<Kind> named(String sheet) {
            return Arrays.stream(values())
                    .filter(kind -> kind.names.matcher(Spelling.fold(sheet)).find())
                    .findFirst();
        }
    }

    InputFiles(ReadingNotes notes) {
        this.notes = notes;
    }

    /** A file's text or, if it is a workbook, that of its sheet of one kind. {@code fits} judges a sheet's header. */
    SourceText open(Path file, Kind kind, Predicate<SourceText> fits) {
        if (!workbooks.containsKey(file)) {
            byte[] bytes = SourceText.bytes(file);
            if (!Arrays.equals(Arrays.copyOf(bytes, ZIP.length), ZIP)) {
                return SourceText.of(file, bytes).with(notes.columns());
            }
            workbooks.put(file, Workbook.read(file, bytes));
        }
        List<Workbook.Page> pages = unread(file).filter(page -> !page.hidden()).toList();
        return sheet(file, kind, fits)
                .or(() -> pages.size() == 1 ? Optional.of(take(pages.get(0))) : Optional.empty())
                .orElseThrow(() -> new InputException(
                        file,
                        0,
                        "has no sheet of " + Spelling.fold(kind.name()) + " among "
                                + pages.stream()
                                        .map(page -> Spelling.quote(page.name()))
                                        .toList(),
                        "Name the sheet " + Spelling.fold(kind.name()) + ", and give its table a header"));
    }

    /** The sheet of one kind, if the file is a workbook that has one. Its name counts for more than its header. */
    Optional<SourceText> sheet(Path file, Kind kind, Predicate<SourceText> fits) {
        List<Workbook.Page> visible =
                unread(file).filter(page -> !page.hidden()).toList();
        List<Workbook.Page> named = visible.stream()
                .filter(page -> Kind.named(page.name()).equals(Optional.of(kind)))
                .toList();
        Stream<Workbook.Page> unnamed =
                visible.stream().filter(page -> Kind.named(page.name()).isEmpty());
        return Stream.concat(named.stream(), unnamed)
                .filter(page -> fits.test(page.source().with(notes.columns())))
                .findFirst()
                // A faulty table of links or demands must be refused for its fault, and not be passed over.
                .or(() -> named.stream()
                        .filter(page -> kind == Kind.LINKS || kind == Kind.DEMANDS)
                        .findFirst())
                .map(this::take);
    }

    private void warnOfUnreadSheets(Path file) {
        unread(file)
                .forEach(page -> notes.warn(file + ": ignored the " + (page.hidden() ? "hidden " : "") + "sheet "
                        + Spelling.quote(page.name())));
    }

    /** Tells of the sheets that nothing was read from. */
    void warnOfUnreadSheets() {
        workbooks.keySet().forEach(this::warnOfUnreadSheets);
    }

    private Stream<Workbook.Page> unread(Path file) {
        return workbooks.getOrDefault(file, List.of()).stream()
                .filter(page -> !taken.contains(page.source().file()));
    }

    private SourceText take(Workbook.Page page) {
        taken.add(page.source().file());
        return page.source().with(notes.columns());
    }
}
