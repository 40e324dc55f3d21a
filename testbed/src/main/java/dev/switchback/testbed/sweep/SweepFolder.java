package dev.switchback.testbed.sweep;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.internal.meter.ResultCsv;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.FlowResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sweep on disk. Each file appears by atomic rename and a row's JSON comes last, so any number of processes may work
 * in one folder and any of them may be killed.
 *
 * <pre>
 *   sweep.json            the version, and a fingerprint of the inputs
 *   rows/000012.json      one finished scenario, with that fingerprint
 *   rows/000012.csv       its affected flows
 *   scenarios.csv         merged from the rows, once all are there
 *   flows.csv
 * </pre>
 */
final class SweepFolder {

    private static final String FORMAT = "switchback-sweep";
    private static final int VERSION = 1;
    private static final int LIMIT_MIB = 16;
    private static final int MAX_SCENARIOS = 1_000_000;
    private static final int MAX_TOKENS = 1_000_000;
    private static final String USE_ANOTHER_FOLDER = "Name another folder, or delete this one";
    private static final ObjectMapper JSON = JsonMappers.snakeCase(MAX_TOKENS)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    private final Path folder;
    private final Manifest manifest;

    /** A digest of each kind of input, so that a refusal can say which differs. */
    record Inputs(String plan, String scenarios, String options) {
        Inputs {
            Objects.requireNonNull(plan);
            Objects.requireNonNull(scenarios);
            Objects.requireNonNull(options);
        }
    }

    record Manifest(String format, int version, Inputs inputs, int scenarios, List<String> assumptions) {
        Manifest {
            Objects.requireNonNull(inputs);
            Objects.checkIndex(scenarios, MAX_SCENARIOS);
            assumptions = List.copyOf(assumptions);
        }
    }

    record StoredRow(Inputs inputs, ScenarioResult row) {
        StoredRow {
            Objects.requireNonNull(inputs);
            // A row is sound only if it can be merged: this throws for a figure that is missing or no number.
            ResultCsv.scenario(row.scenario(), row.summary(), row.digest(), "");
        }
    }

    private SweepFolder(Path folder, Manifest manifest) {
        this.folder = folder;
        this.manifest = manifest;
    }

    /** Starts a folder, or takes up one of the same inputs. */
    static SweepFolder claim(Path folder, Inputs inputs, int scenarios, List<String> assumptions) {
        // Looked for first: a shard that runs beside this one writes its manifest before any table.
        boolean hasTables = Stream.of(ResultCsv.SCENARIOS, ResultCsv.FLOWS)
                .map(folder::resolve)
                .anyMatch(Files::exists);
        if (!Files.exists(folder.resolve(ResultCsv.MANIFEST))) {
            if (hasTables) {
                throw new InputException(folder, 0, "holds results that are not a sweep's", USE_ANOTHER_FOLDER);
            }
            write(folder.resolve(ResultCsv.MANIFEST), new Manifest(FORMAT, VERSION, inputs, scenarios, assumptions));
        }
        SweepFolder found = open(folder);
        check(folder, found.manifest.inputs(), inputs);
        if (found.manifest.scenarios() != scenarios) {
            throw damaged(folder.resolve(ResultCsv.MANIFEST));
        }
        return found;
    }

    static SweepFolder open(Path folder) {
        Path file = folder.resolve(ResultCsv.MANIFEST);
        try {
            JsonNode tree = JSON.readTree(TextFiles.read(file, LIMIT_MIB));
            if (!tree.path("format").asText().equals(FORMAT)) {
                throw new InputException(file, 0, "does not describe a sweep", USE_ANOTHER_FOLDER);
            }
            if (tree.path("version").asInt() != VERSION) {
                throw new InputException(
                        file,
                        0,
                        "is of version " + Spelling.quote(tree.path("version").asText())
                                + ", and this Switchback reads version " + VERSION,
                        "Use the Switchback that wrote it, or name another folder");
            }
            return new SweepFolder(folder, JSON.treeToValue(tree, Manifest.class));
        } catch (JacksonException e) {
            throw damaged(file);
        }
    }

    /** A finished scenario. One whose files were damaged, as by a copy that broke off, is not finished. */
    Optional<ScenarioResult> row(int index) {
        Path file = rowFile(index, ".json");
        if (!Files.exists(file) || !Files.exists(rowFile(index, ".csv"))) {
            return Optional.empty();
        }
        try {
            Optional<StoredRow> stored =
                    Optional.ofNullable(JSON.readValue(TextFiles.read(file, LIMIT_MIB), StoredRow.class));
            stored.ifPresent(found -> check(file, found.inputs(), manifest.inputs()));
            return stored.map(StoredRow::row).filter(row -> row.index() == index);
        } catch (JacksonException damaged) {
            return Optional.empty();
        }
    }

    void store(ScenarioResult row, Result result) {
        List<FlowResult> affected = result.flows().stream()
                .filter(flow -> flow.state() != FlowResult.State.UNAFFECTED)
                .toList();
        AtomicFiles.write(
                rowFile(row.index(), ".csv"), out -> ResultCsv.flows(row.scenario(), result.network(), affected, out));
        write(rowFile(row.index(), ".json"), new StoredRow(manifest.inputs(), row));
    }

    SweepResult result() {
        List<ScenarioResult> rows = IntStream.range(0, manifest.scenarios())
                .mapToObj(this::row)
                .flatMap(Optional::stream)
                .toList();
        return new SweepResult(manifest.scenarios(), rows, manifest.assumptions());
    }

    /** Writes the two tables of a complete sweep. */
    void merge(SweepResult result, List<String> replayCommand) {
        String lines = result.rows().stream()
                .map(row -> ResultCsv.scenario(
                        row.scenario(), row.summary(), row.digest(), Shell.line(replayCommand, row.arguments())))
                .collect(Collectors.joining());
        ResultCsv.write(folder, lines, out -> {
            for (ScenarioResult row : result.rows()) {
                Files.copy(rowFile(row.index(), ".csv"), out);
            }
        });
    }

    Path captureFolder(int index) {
        return folder.resolve("capture").resolve(number(index));
    }

    private Path rowFile(int index, String extension) {
        return folder.resolve("rows").resolve(number(index) + extension);
    }

    private static InputException damaged(Path manifest) {
        return new InputException(
                manifest,
                0,
                "is damaged",
                "Delete it and the merged tables, and run again: the finished rows are kept");
    }

    private static String number(int index) {
        return String.format(Locale.ROOT, "%06d", index);
    }

    private static void check(Path place, Inputs found, Inputs wanted) {
        if (!found.equals(wanted)) {
            String what = !found.plan().equals(wanted.plan())
                    ? "another plan"
                    : found.scenarios().equals(wanted.scenarios()) ? "other options" : "other scenarios";
            throw new InputException(place, 0, "belongs to a sweep of " + what, USE_ANOTHER_FOLDER);
        }
    }

    private static void write(Path file, Object value) {
        AtomicFiles.write(file, out -> JSON.writerWithDefaultPrettyPrinter().writeValue(out, value));
    }
}
