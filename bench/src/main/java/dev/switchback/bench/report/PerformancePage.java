package dev.switchback.bench.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.bench.compare.BenchPlatform;
import dev.switchback.bench.compare.FigureFormat;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.compare.ResultFile;
import dev.switchback.bench.peers.RaceResult;
import dev.switchback.bench.workload.MemoryUse;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.TextTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Fills the performance page from the commands' JSON. A section lies between {@code <!-- NAME -->} and {@code <!-- end
 * -->}, and is drawn from the files {@code NAME*.json}. A section without files stays as it is.
 */
public final class PerformancePage {
    private static final int LIMIT_MIB = 16;
    private static final Pattern SECTION = Pattern.compile("(?s)<!-- (\\w+) -->\n.*?<!-- end -->");

    private final Path resultsFolder;
    private final ObjectMapper json = JsonMappers.SNAKE_CASE;

    private PerformancePage(Path resultsFolder) {
        this.resultsFolder = resultsFolder;
    }

    /** Rewrites the page and the values of its charts, and returns the names of the sections that were drawn. */
    public static List<String> refresh(Path results, Path page) throws IOException {
        List<Path> files;
        try (Stream<Path> listing = Files.list(results)) {
            files = listing.sorted().toList();
        } catch (IOException e) {
            throw TextFiles.unreadable(results, e);
        }
        List<String> drawn = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        Matcher section = SECTION.matcher(TextFiles.read(page, LIMIT_MIB));
        while (section.find()) {
            String name = section.group(1);
            List<Path> own = files.stream()
                    .filter(file -> String.valueOf(file.getFileName()).matches(name + ".*\\.json"))
                    .toList();
            if (!own.isEmpty()) {
                String body = new PerformancePage(results).draw(name, own);
                section.appendReplacement(
                        text, Matcher.quoteReplacement("<!-- " + name + " -->\n" + body + "\n<!-- end -->"));
                drawn.add(name);
            }
        }
        AtomicFiles.write(page, section.appendTail(text).toString());
        return drawn;
    }

    /** Each table names its platforms, but for memory, which does not depend on the processor. */
    private String draw(String name, List<Path> files) throws IOException {
        if (name.equals("memory")) {
            return ResultTables.memory(items(trees(files), "footprints", MemoryUse[].class))
                    .markdown();
        }
        if (name.equals("peers") || name.equals("baseline")) {
            List<JsonNode> races = trees(files);
            List<RaceResult> rows = items(races, "rows", RaceResult[].class);
            return (name.equals("peers") ? peers(rows) : baseline(rows))
                    + measuredOn(races.stream()
                            .map(race -> race.path("cpu").asText() + ", "
                                    + race.path("jdk").asText()));
        }
        List<Measurement> results =
                files.stream().flatMap(file -> ResultFile.read(file).stream()).toList();
        String table =
                switch (name) {
                    case "throughput" -> throughput(results);
                    case "scaling" -> scaling(results);
                    case "failover" -> failover(results);
                    default -> ResultTables.suites(results, TextTable::markdown);
                };
        return table + measuredOn(results.stream().map(result -> describe(result.platform())));
    }

    private static String describe(BenchPlatform platform) {
        return Objects.requireNonNullElse(platform.cpu(), "an unnamed processor") + ", "
                + platform.jdk().replaceFirst(" \\(.*", "");
    }

    private static String measuredOn(Stream<String> platforms) {
        return platforms.distinct().sorted().collect(Collectors.joining(" and on ", "\n\nMeasured on ", "."));
    }

    private List<JsonNode> trees(List<Path> files) throws IOException {
        List<JsonNode> trees = new ArrayList<>();
        for (Path file : files) {
            trees.add(json.readTree(TextFiles.read(file, LIMIT_MIB)));
        }
        return trees;
    }

    private <T> List<T> items(List<JsonNode> trees, String key, Class<T[]> type) throws IOException {
        List<T> items = new ArrayList<>();
        for (JsonNode tree : trees) {
            items.addAll(List.of(json.treeToValue(tree.required(key), type)));
        }
        return items;
    }

    private String peers(List<RaceResult> rows) {
        StringBuilder chart = new StringBuilder("race\tSwitchback\tpeer\n");
        rows.forEach(row -> chart.append(
                row.workload() + " against " + row.peer() + "\t" + row.oursNs() + "\t" + row.peerNs() + "\n"));
        return ResultTables.races(rows).markdown() + image("peers", chart, "The table above as a chart");
    }

    private static String baseline(List<RaceResult> rows) {
        TextTable table = new TextTable().row("Operation", "This build", "Baseline", "Times as fast", "Quartiles");
        for (RaceResult row : rows) {
            table.row(
                    row.workload(),
                    FigureFormat.time(row.oursNs()),
                    FigureFormat.time(row.peerNs()),
                    FigureFormat.number(1 / row.ratio()),
                    FigureFormat.number(1 / row.ratioHigh()) + " to " + FigureFormat.number(1 / row.ratioLow()));
        }
        return table.markdown();
    }

    private static String throughput(List<Measurement> results) {
        TextTable grid = new TextTable()
                .row("Operation", "Table", "A packet", "Of which reset", "Packets a second", "Allocated");
        for (Measurement result : results) {
            if (result.benchmark().endsWith(".forward")) {
                grid.row(Stream.concat(
                                Stream.of(param(result, "operation"), count(result, "size")),
                                ResultTables.mean(result, results))
                        .toArray());
            }
        }
        return grid.markdown();
    }

    private static String scaling(List<Measurement> results) {
        TextTable grid =
                new TextTable().row("Operation", "Table", "One worker, packets a second", "Two workers", "Gain");
        for (Measurement one : results) {
            for (Measurement two : results) {
                if (one.threads() == 1 && two.threads() == 2 && one.params().equals(two.params())) {
                    grid.row(
                            param(one, "operation"),
                            count(one, "size"),
                            ResultTables.perSecond(one),
                            ResultTables.perSecond(two),
                            FigureFormat.number(two.perSecond() / one.perSecond()));
                }
            }
        }
        return grid.markdown();
    }

    private String failover(List<Measurement> results) {
        TextTable grid = new TextTable()
                .row("Repair", "Labels", "Threads", "Median", "99th", "99.9th", "99.99th", "Maximum", "Events");
        StringBuilder chart = new StringBuilder("repair\tmedian\t99th\t99.9th\t99.99th\tmaximum\n");
        for (Measurement result : results) {
            boolean alone = result.benchmark().endsWith("oneThread");
            List<String> subject = List.of(param(result, "repair"), count(result, "entries"), alone ? "one" : "two");
            grid.row(
                    Stream.concat(subject.stream(), ResultTables.spread(result)).toArray());
            chart.append(String.join(", ", subject)).append(alone ? " thread" : " threads");
            for (String rank : Measurement.PERCENTILES) {
                chart.append('\t')
                        .append(Objects.toString(result.percentilesNs().get(rank), ""));
            }
            chart.append('\n');
        }
        return grid.markdown() + image("failover", chart, "The distributions above as a chart");
    }

    /** Writes a chart's values beside the results, for {@code docs/draw-chart}, and returns the link to the chart. */
    private String image(String name, CharSequence values, String description) {
        AtomicFiles.write(resultsFolder.resolve(name + ".tsv"), values.toString());
        return "\n\n![" + description + "](performance-" + name + ".svg)";
    }

    private static String param(Measurement result, String name) {
        return result.params().getOrDefault(name, "0");
    }

    private static String count(Measurement result, String name) {
        return FigureFormat.count(Long.parseLong(param(result, name)));
    }
}
