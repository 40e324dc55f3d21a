package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.DelimitedText;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells the formats apart by content, and hands each file to its reader. */
final class FormatDetector {
    private static final int SNIFFED_CHARS = 1 << 16;
    private static final Pattern CLUTTER = Pattern.compile("(?i)\\..*|readme.*|thumbs\\.db|desktop\\.ini");

    private static final Pattern COMMENT = Pattern.compile("\\h*+(?:#.*)?");

    /** The formats that show themselves by how they start. The rest are tables or bare columns. */
    private enum Mark {
        XML("<[?!]|<[\\w:.-]++(?:\\s|/?>\\s*+(?:<|\\z))"),
        JSON("(?://.*+\\s*+){0,50}+(?:\\{|\\[\\s*+[\\[{])"),
        SNDLIB("(?im)\\?SNDlib|(?:META|NODES|LINKS|DEMANDS)\\h*+\\(\\h*+(?:#.*+)?$"),
        REPETITA("(?im)NODES\\h++\\d++\\h*+$"),
        REPETITA_DEMANDS("(?m)DEMANDS\\h++\\d++\\h*+$"),
        ABILENE("(?i)Node_num:"),
        PYNTM("(?m)(?:INTERFACES|NODES|DEMANDS)_TABLE[\\h,]*+$"),
        GML("(?!)"),
        ISIS("(?!)"),
        NONE("(?!)");

        private final Pattern start;

        Mark(String regex) {
            start = Pattern.compile(regex);
        }

        static Mark of(SourceText source) {
            String top = source.text().substring(0, Math.min(source.text().length(), SNIFFED_CHARS));
            String start = top.lines()
                    .dropWhile(line -> COMMENT.matcher(line).matches())
                    .collect(Collectors.joining("\n"))
                    .strip();
            return Arrays.stream(values())
                    .filter(mark -> mark.start.matcher(start).lookingAt())
                    .findFirst()
                    .orElseGet(() -> GmlParser.fits(source) ? GML : IsisListing.fits(top) ? ISIS : NONE);
        }
    }

    private FormatDetector() {}

    static void readNetwork(NetworkDraft draft) {
        SourceText source = draft.source();
        switch (Mark.of(source)) {
            case XML -> readXmlNetwork(XmlParser.parse(source), draft);
            case JSON -> NodeLinkReader.readNetwork(LenientJsonParser.parse(source), draft);
            case SNDLIB -> SndlibReader.readNetwork(SndlibParser.parse(source), draft);
            case REPETITA -> RepetitaReader.readNetwork(draft);
            case REPETITA_DEMANDS -> throw notANetwork(source);
            case ABILENE -> AbileneReader.readNetwork(draft);
            case GML -> GmlReader.readNetwork(draft);
            case PYNTM -> PyntmReader.readNetwork(draft);
            case ISIS -> IsisReader.readNetwork(draft);
            case NONE -> readPlainNetwork(draft);
        }
    }

    private static void readXmlNetwork(DocumentElement root, NetworkDraft draft) {
        switch (Spelling.fold(root.name())) {
            case "graphml" -> GraphMlReader.readNetwork(root, draft);
            case "network" -> SndlibReader.readNetwork(sndlib(root, draft.source()), draft);
            case "domain" -> TotemReader.readNetwork(root, draft);
            case "trafficmatrixfile" -> throw notANetwork(draft.source());
            default -> throw ForeignFormats.xml(root, draft.source());
        }
    }

    /** Other tools call their root "network" too. */
    private static DocumentElement sndlib(DocumentElement root, SourceText source) {
        if (root.first("networkStructure").isEmpty() && root.first("demands").isEmpty()) {
            throw ForeignFormats.xml(root, source);
        }
        return root;
    }

    private static void readPlainNetwork(NetworkDraft draft) {
        SourceText source = draft.source();
        boolean table = LinkTable.isWhole(source);
        if (!table) {
            ForeignFormats.refuseText(source);
        }
        // A title may have the three fields of an arc, as "Backbone plan 2026" does.
        if (RocketfuelReader.fits(source) && !table) {
            RocketfuelReader.readNetwork(draft);
        } else if (LinkTable.fits(source)) {
            LinkTable.read(draft);
        } else {
            throw source.error(
                    0,
                    "has no header with the columns source and target, and is in no known format",
                    "Give a table with that header, an IS-IS database, GraphML, GML, REPETITA, Rocketfuel, node-link JSON,"
                            + " SNDlib or TOTEM");
        }
    }

    /** Reads a file of one matrix or many, or a folder of such files in the order of their names. */
    static void readDemands(
            Path path, Network network, DemandSeries series, ReadingNotes notes, InputFiles inputs, Progress progress) {
        List<Path> files = Files.isDirectory(path) ? filesIn(path) : List.of(path);
        int done = 0;
        for (Path file : files) {
            progress.report("reading demand files", done++, files.size());
            readDemands(
                    inputs.open(file, InputFiles.Kind.DEMANDS, sheet -> holdsDemands(sheet, network)),
                    network,
                    series,
                    notes);
        }
    }

    /** Whether a sheet has the header of a list of demands, or the top edge of a matrix. */
    static boolean holdsDemands(SourceText sheet, Network network) {
        return DemandTable.columnsIn(sheet) > 0
                || (!DemandTable.namesBothEnds(sheet)
                        && !NodeTable.fits(sheet)
                        && DemandMatrixReader.find(sheet, network).isPresent());
    }

    static void readDemands(SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        switch (Mark.of(source)) {
            case XML -> readXmlDemands(XmlParser.parse(source), source, network, series, notes);
            case JSON -> NodeLinkReader.readDemands(LenientJsonParser.parse(source), source, network, series, notes);
            case SNDLIB -> SndlibReader.readDemands(SndlibParser.parse(source), source, network, series, notes);
            case REPETITA_DEMANDS -> RepetitaReader.readDemands(source, network, series);
            case PYNTM -> PyntmReader.readDemands(source, network, series, notes);
            case REPETITA, ABILENE, GML, ISIS -> throw notDemands(source);
            case NONE -> readPlainDemands(source, network, series, notes);
        }
    }

    private static void readXmlDemands(
            DocumentElement root, SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        switch (Spelling.fold(root.name())) {
            case "network" -> SndlibReader.readDemands(sndlib(root, source), source, network, series, notes);
            case "trafficmatrixfile" -> TotemReader.readDemands(root, source, network, series, notes);
            case "graphml", "domain" -> throw notDemands(source);
            default -> throw ForeignFormats.xml(root, source);
        }
    }

    private static void readPlainDemands(SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        if (AbileneReader.holdsMatrices(source, network)) {
            AbileneReader.readDemands(source, network, series, notes);
            return;
        }
        // A list's rows can look like the top edge of a matrix, so whichever header comes first counts.
        long listLine = DemandTable.headerLine(source).orElse(Long.MAX_VALUE);
        Optional<DelimitedText> grid = DemandMatrixReader.find(source, network)
                .filter(sheet -> sheet.header().number() <= listLine || !DemandTable.namesBothEnds(source));
        if (grid.isPresent()) {
            DemandMatrixReader.read(grid.get(), network, series, notes);
        } else if (listLine < Long.MAX_VALUE) {
            DemandTable.read(source, network, series, notes);
        } else {
            throw source.error(
                    0,
                    "has neither a header of demands nor a row of the network's nodes",
                    "Name the columns source, target and rate, or give a matrix the nodes' names along both edges");
        }
    }

    private static List<Path> filesIn(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files = entries.filter(Files::isRegularFile)
                    .filter(file ->
                            !CLUTTER.matcher(file.getFileName().toString()).matches())
                    .limit(Limits.MATRICES + 1)
                    .sorted(Comparator.comparing(Path::toString))
                    .toList();
            if (files.isEmpty()) {
                throw new InputException(
                        folder, 0, "is a folder with no file in it", "Name the one that holds the matrices");
            }
            return files;
        } catch (IOException e) {
            throw TextFiles.unreadable(folder, e);
        }
    }

    private static InputException notANetwork(SourceText source) {
        return source.error(0, "holds demands, not a network", "Name the network first, and this file after --demands");
    }

    private static InputException notDemands(SourceText source) {
        return source.error(0, "holds a network, not demands", "Name it first, and the demands after --demands");
    }
}
