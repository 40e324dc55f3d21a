package dev.switchback.bench.compare;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Reads the JSON that JMH writes with {@code -rf json}. */
public final class ResultFile {
    /** The metric that takes the place of the gc profiler's, in a suite with background threads. */
    public static final String FOREGROUND_ALLOCATION = "foreground.alloc.norm";

    /** The metric that a result has if its distribution holds every event. */
    public static final String RECORDED_EVENTS = "recorded_events";

    private static final long MAX_COUNT = 1_000_000_000_000L;
    private static final int LIMIT_MIB = 64;
    private static final int MAX_TOKENS = 4_000_000;
    private static final double MIN_NS = 1e-9;
    private static final double MAX_NS = 1e18;
    private static final String REMEDY = "Write it with 'switchback bench -rf json -rff FILE'";
    private static final Map<String, Double> UNIT_NS =
            Map.of("ns", 1.0, "us", 1e3, "ms", 1e6, "s", 1e9, "min", 60e9, "hr", 3600e9, "day", 86400e9);

    private ResultFile() {}

    /** The results in a file, of which there is at least one. */
    public static List<Measurement> read(Path file) {
        String text = TextFiles.read(file, LIMIT_MIB);
        try {
            return parse(text);
        } catch (StreamConstraintsException e) {
            throw new InputException(
                    file,
                    0,
                    "holds more than " + MAX_TOKENS + " values, or nests too deep",
                    "Compare one suite at a time");
        } catch (JsonProcessingException e) {
            long line = e.getLocation() == null ? 0 : e.getLocation().getLineNr();
            throw new InputException(file, line, "is not JSON, or is cut short", REMEDY);
        } catch (InputException e) {
            throw e.at(file, 0);
        }
    }

    /** The results in such a file's text. */
    public static List<Measurement> parse(String text) throws JsonProcessingException {
        JsonNode root = JsonMappers.snakeCase(MAX_TOKENS)
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .build()
                .readTree(text);
        if (!root.isArray() || root.isEmpty()) {
            throw new InputException("holds no list of JMH results", REMEDY);
        }
        Map<String, Measurement> byName = new LinkedHashMap<>();
        for (JsonNode result : root) {
            Measurement measurement = measurement(result);
            if (byName.put(measurement.name(), measurement) != null) {
                throw new InputException("holds " + Spelling.quote(measurement.name()) + " twice", REMEDY);
            }
        }
        return List.copyOf(byName.values());
    }

    private static Measurement measurement(JsonNode result) {
        JsonNode metric = result.path("primaryMetric");
        if (!result.path("benchmark").isTextual() || !metric.path("score").isNumber()) {
            throw new InputException("has a result without a benchmark's name or a score", REMEDY);
        }
        String[] name = result.path("benchmark").asText().split("\\.", -1);
        String unit = metric.path("scoreUnit").asText();
        SortedMap<String, String> params = new TreeMap<>();
        result.path("params")
                .properties()
                .forEach(param -> params.put(param.getKey(), param.getValue().asText()));
        double score = metric.path("score").asDouble();
        JsonNode error = metric.path("scoreError");
        JsonNode secondary = result.path("secondaryMetrics");
        List<Distribution> forks = items(metric.path("rawDataHistogram"))
                .map(fork -> distribution(fork, unit))
                .toList();
        return new Measurement(
                String.join(".", Arrays.copyOfRange(name, Math.max(0, name.length - 2), name.length)),
                result.path("mode").asText("avgt"),
                result.path("threads").asInt(1),
                params,
                forks.isEmpty()
                        ? forkScores(metric).stream()
                                .map(fork -> toNs(fork, unit))
                                .toList()
                        : forks.stream().map(fork -> fork.at(50)).toList(),
                error.isNumber() ? toNs(score, unit) * error.asDouble() / score : null,
                forks,
                secondary.has(RECORDED_EVENTS),
                load(secondary),
                allocation(secondary),
                BenchPlatform.of(
                        result.path("vmName").asText() + " "
                                + result.path("jdkVersion").asText() + " ("
                                + result.path("vmVersion").asText() + ")",
                        items(result.path("jvmArgs")).map(JsonNode::asText).toList()));
    }

    private static List<Double> forkScores(JsonNode metric) {
        List<Double> scores = new ArrayList<>();
        for (JsonNode fork : metric.path("rawData")) {
            items(fork).mapToDouble(JsonNode::asDouble).average().ifPresent(scores::add);
        }
        return scores.isEmpty() ? List.of(metric.path("score").asDouble()) : scores;
    }

    /** A fork's pairs of value and count, over all its iterations. */
    private static Distribution distribution(JsonNode fork, String unit) {
        SortedMap<Double, Long> counts = new TreeMap<>();
        for (JsonNode bin : items(fork).flatMap(ResultFile::items).toList()) {
            double count = bin.path(1).asDouble(-1);
            if (!bin.path(0).isNumber() || !(count >= 0 && count <= MAX_COUNT)) {
                throw new InputException("has a sample that is not a time and a count", REMEDY);
            }
            double value = bin.path(0).asDouble();
            if (count >= 1) {
                // A clock that ticks more slowly than the operation gives samples of 0.
                counts.merge(value == 0 ? 1 : toNs(value, unit), (long) count, Long::sum);
            }
        }
        if (counts.isEmpty()) {
            throw new InputException("has a fork without samples", REMEDY);
        }
        return new Distribution(counts);
    }

    private static Map<String, Double> load(JsonNode secondary) {
        Map<String, Double> figures = new LinkedHashMap<>();
        for (LoadFigure figure : LoadFigure.values()) {
            JsonNode score = secondary.path(figure.key()).path("score");
            if (score.isNumber() && Double.isFinite(score.asDouble())) {
                figures.put(figure.key(), score.asDouble());
            }
        }
        return figures;
    }

    private static @Nullable Double allocation(JsonNode secondary) {
        String name = secondary.has(FOREGROUND_ALLOCATION) ? FOREGROUND_ALLOCATION : "gc.alloc.rate.norm";
        // JMH before 1.37 puts a middle dot before the name.
        return secondary.properties().stream()
                .filter(metric -> metric.getKey().endsWith(name))
                .map(metric -> metric.getValue().path("score"))
                .filter(JsonNode::isNumber)
                .map(JsonNode::asDouble)
                .filter(Double::isFinite)
                .findFirst()
                .orElse(null);
    }

    private static double toNs(double score, String unit) {
        boolean throughput = unit.startsWith("ops/");
        Double scale = UNIT_NS.get(throughput ? unit.substring("ops/".length()) : unit.replace("/op", ""));
        if (scale == null) {
            throw new InputException("has a score in the unknown unit " + Spelling.quote(unit), REMEDY);
        }
        double ns = throughput ? scale / score : scale * score;
        if (!(ns > MIN_NS && ns < MAX_NS)) {
            throw new InputException("has a score that no operation could have", REMEDY);
        }
        return ns;
    }

    private static Stream<JsonNode> items(JsonNode array) {
        return StreamSupport.stream(array.spliterator(), false);
    }
}
