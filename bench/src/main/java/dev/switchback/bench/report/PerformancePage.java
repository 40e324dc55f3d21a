package dev.switchback.bench.report;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.compare.BenchPlatform;
import dev.switchback.bench.compare.ResultFile;
import dev.switchback.bench.peers.RaceResult;
import dev.switchback.bench.workload.MemoryUse;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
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

    private final Path page;
    private final ObjectMapper json = new ObjectMapper()
            .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private PerformancePage(Path page) {
        this.page = page;
    }

    /** Rewrites the page and its charts, and returns the names of the sections that were drawn. */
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
                String body = new PerformancePage(page).draw(name, own);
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
                    .toString();
        }
        if (name.equals("peers")) {
            List<JsonNode> races = trees(files);
            return peers(items(races, "rows", RaceResult[].class))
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
                    default -> ResultTables.suites(results);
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
        DotChart chart = new DotChart("Time of an operation, ours against the peer's", "Switchback", "peer");
        for (RaceResult row : rows) {
            String label = row.workload() + " against " + row.peer();
            chart.add(label, 0, row.oursNs());
            chart.add(label, 1, row.peerNs());
        }
        return ResultTables.races(rows) + image("peers", chart, "The table above as a chart");
    }

    private static String throughput(List<Measurement> results) {
        Grid grid = new Grid("Operation", "Table", "A packet", "Of which reset", "Packets a second", "Allocated");
        for (Measurement result : results) {
            if (result.benchmark().endsWith(".forward")) {
                grid.add(Stream.concat(
                                Stream.of(param(result, "operation"), count(result, "size")),
                                ResultTables.mean(result, results))
                        .toArray(String[]::new));
            }
        }
        return grid.toString();
    }

    private static String scaling(List<Measurement> results) {
        Grid grid = new Grid("Operation", "Table", "One worker, packets a second", "Two workers", "Gain");
        for (Measurement one : results) {
            for (Measurement two : results) {
                if (one.threads() == 1 && two.threads() == 2 && one.params().equals(two.params())) {
                    grid.add(
                            param(one, "operation"),
                            count(one, "size"),
                            ResultTables.perSecond(one),
                            ResultTables.perSecond(two),
                            FigureFormat.number(two.perSecond() / one.perSecond()));
                }
            }
        }
        return grid.toString();
    }

    private String failover(List<Measurement> results) {
        Grid grid = new Grid("Repair", "Labels", "Threads", "Median", "99th", "99.99th", "Maximum", "Samples");
        DotChart chart = new DotChart(
                "From a BFD timer's expiry to the first frame on the backup", "median", "99th", "99.99th", "maximum");
        for (Measurement result : results) {
            boolean alone = result.benchmark().endsWith("oneThread");
            List<String> subject = List.of(param(result, "repair"), count(result, "entries"), alone ? "one" : "two");
            grid.add(Stream.concat(subject.stream(), ResultTables.spread(result)).toArray(String[]::new));
            String label = String.join(", ", subject) + (alone ? " thread" : " threads");
            result.percentilesNs().forEach((rank, ns) -> chart.add(label, Measurement.PERCENTILES.indexOf(rank), ns));
        }
        return grid + image("failover", chart, "The distributions above as a chart");
    }

    private String image(String name, DotChart chart, String description) {
        String file = "performance-" + name + ".svg";
        AtomicFiles.write(page.resolveSibling(file), chart.draw());
        return "\n\n![" + description + "](" + file + ")";
    }

    private static String param(Measurement result, String name) {
        return result.params().getOrDefault(name, "0");
    }

    private static String count(Measurement result, String name) {
        return FigureFormat.count(Long.parseLong(param(result, name)));
    }
}
