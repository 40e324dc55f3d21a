package dev.switchback.testbed.sweep;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.testbed.internal.meter.ResultCsv;
import dev.switchback.testbed.internal.text.Digests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The two files of one finished scenario. The JSON holds a digest of the CSV, and a seal: the digest of its own text
 * with the seal left empty. They show damage and edits. They are no signature, since anybody can compute them.
 */
record RowFiles(Path json, Path csv) {
    static final int LIMIT_MIB = 16;
    static final ObjectMapper JSON = JsonMappers.snakeCase(1_000_000).build();

    private static final List<String> VERSION_1_FIGURES = List.of(
            "sent",
            "delivered",
            "reordered",
            "duplicated",
            "worst_outage_ms",
            "loss_over_rate_ms",
            "resolution_ms",
            "worst_added_delay_ms",
            "unrecovered_demands",
            "partitioned_demands",
            "flows",
            "affected_flows",
            "untimed_flows");

    /** Version 1 has neither the digest nor the seal. */
    record Stored(@Nullable String seal, @Nullable String flowsDigest, SweepFolder.Inputs inputs, ScenarioResult row) {
        Stored {
            Objects.requireNonNull(inputs);
            // A row is sound only if it can be merged: this throws for a figure that is missing or no number.
            ResultCsv.scenario(row.scenario(), row.summary(), row.digest(), "");
        }
    }

    void write(SweepFolder.Inputs inputs, ScenarioResult row, AtomicFiles.Content flows) {
        AtomicFiles.write(csv, flows);
        Stored unsealed = new Stored("", csvDigest(), inputs, row);
        AtomicFiles.write(json, out -> {
            String text = JSON.writerWithDefaultPrettyPrinter().writeValueAsString(unsealed);
            out.write(text.replaceFirst("\"\"", '"' + Digests.of(List.of(text)) + '"')
                    .getBytes(StandardCharsets.UTF_8));
        });
    }

    /** The row, unless a file is missing or the JSON is not as it was written. */
    Optional<Stored> read() {
        return text().flatMap(text -> parse(text)
                .filter(stored -> stored.seal() != null
                        && stored.seal()
                                .equals(Digests.of(List.of(text.replaceFirst(Pattern.quote(stored.seal()), ""))))));
    }

    /** Whether the CSV is the one that was written with this row. */
    boolean hasFlowsOf(Stored stored) {
        return csvDigest().equals(stored.flowsDigest());
    }

    /** The row of a folder of version 1, unless a file or a figure is missing. */
    Optional<Stored> readVersion1() {
        return text().filter(RowFiles::hasVersion1Figures).flatMap(RowFiles::parse);
    }

    private Optional<String> text() {
        try {
            return Files.exists(json) && Files.exists(csv) && Files.size(json) <= (long) LIMIT_MIB << 20
                    ? Optional.of(new String(Files.readAllBytes(json), StandardCharsets.UTF_8))
                    : Optional.empty();
        } catch (IOException e) {
            throw TextFiles.unreadable(json, e);
        }
    }

    private String csvDigest() {
        try {
            return Digests.of(out -> Files.copy(csv, out));
        } catch (UncheckedIOException e) {
            throw TextFiles.unreadable(csv, Objects.requireNonNull(e.getCause()));
        }
    }

    private static Optional<Stored> parse(String text) {
        try {
            return Optional.ofNullable(JSON.readValue(text, Stored.class));
        } catch (JacksonException damaged) {
            return Optional.empty();
        }
    }

    private static boolean hasVersion1Figures(String text) {
        try {
            JsonNode summary = JSON.readTree(text).at("/row/summary");
            return VERSION_1_FIGURES.stream().allMatch(key -> summary.path(key).isNumber());
        } catch (JacksonException damaged) {
            return false;
        }
    }
}
