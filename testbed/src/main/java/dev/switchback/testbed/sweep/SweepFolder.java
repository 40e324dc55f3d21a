package dev.switchback.testbed.sweep;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.csv.Csv;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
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
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sweep on disk. Each file appears by atomic rename and a row's JSON comes last, so any number of processes may work
 * in one folder and any of them may be killed.
 *
 * <pre>
 *   sweep.json            the version, the physical model, and a fingerprint of the inputs
 *   rows/000012.json      one finished scenario, sealed together with its CSV by {@link RowFiles}
 *   rows/000012.csv       its affected flows
 *   scenarios.csv         merged from the rows, once all are there
 *   flows.csv
 *   link-loads.csv
 *   version-1/            all of those as an earlier version left them, if this folder was resumed
 * </pre>
 */
final class SweepFolder {

    private static final String FORMAT = "switchback-sweep";
    private static final int VERSION = 2;
    private static final String LINK_LOADS = "link-loads.csv";

    private static final int MAX_SCENARIOS = 1_000_000;

    private static final String USE_ANOTHER_FOLDER = "Name another folder, or delete this one";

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

    /** Version 1 has no model, which reads as 0. */
    record Manifest(String format, int version, int model, Inputs inputs, int scenarios, List<String> assumptions) {
        Manifest {
            Objects.requireNonNull(inputs);
            Objects.checkIndex(scenarios, MAX_SCENARIOS);
            assumptions = List.copyOf(assumptions);
        }
    }

    private SweepFolder(Path folder, Manifest manifest) {
        this.folder = folder;
        this.manifest = manifest;
    }

    /** Starts a folder, or takes up one of the same inputs. {@code notes} hears if its rows are to be run again. */
    static SweepFolder claim(
            Path folder, Inputs inputs, int scenarios, List<String> assumptions, Consumer<String> notes) {
        // Looked for first: a shard that runs beside this one writes its manifest before any table.
        boolean hasTables = Stream.of(ResultCsv.SCENARIOS, ResultCsv.FLOWS)
                .map(folder::resolve)
                .anyMatch(Files::exists);
        if (!Files.exists(folder.resolve(ResultCsv.MANIFEST))) {
            if (hasTables) {
                throw new InputException(folder, 0, "holds results that are not a sweep's", USE_ANOTHER_FOLDER);
            }
            start(folder, inputs, scenarios, assumptions);
        }
        SweepFolder found = open(folder);
        check(folder, found.manifest.inputs(), inputs);
        if (found.manifest.scenarios() != scenarios) {
            throw damaged(folder.resolve(ResultCsv.MANIFEST));
        }
        if (found.isCurrent()) {
            return found;
        }
        String kept = found.manifest.version() < VERSION
                ? "version-" + found.manifest.version()
                : "model-" + found.manifest.model();
        String note = "This folder held rows of " + kept.replace('-', ' ')
                + ", which measured a milder case, so they are run again." + " The old rows are kept in its folder "
                + kept + ".";
        notes.accept("warning: " + note);
        EarlierRows.setAside(
                folder,
                folder.resolve(kept),
                List.of("rows", "capture", ResultCsv.SCENARIOS, ResultCsv.FLOWS, LINK_LOADS),
                () -> open(folder).isCurrent(),
                () -> start(
                        folder,
                        inputs,
                        scenarios,
                        Stream.concat(assumptions.stream(), Stream.of(note)).toList()));
        return open(folder);
    }

    private static void start(Path folder, Inputs inputs, int scenarios, List<String> assumptions) {
        Manifest manifest = new Manifest(FORMAT, VERSION, ScenarioResult.CURRENT_MODEL, inputs, scenarios, assumptions);
        AtomicFiles.write(
                folder.resolve(ResultCsv.MANIFEST),
                out -> RowFiles.JSON.writerWithDefaultPrettyPrinter().writeValue(out, manifest));
    }

    private boolean isCurrent() {
        return manifest.version() == VERSION && manifest.model() == ScenarioResult.CURRENT_MODEL;
    }

    static SweepFolder open(Path folder) {
        Path file = folder.resolve(ResultCsv.MANIFEST);
        try {
            JsonNode tree = RowFiles.JSON.readTree(TextFiles.read(file, RowFiles.LIMIT_MIB));
            if (!tree.path("format").asText().equals(FORMAT)) {
                throw new InputException(file, 0, "does not describe a sweep", USE_ANOTHER_FOLDER);
            }
            int version = tree.path("version").asInt();
            if (version < 1 || version > VERSION) {
                throw new InputException(
                        file,
                        0,
                        "is of version " + Spelling.quote(tree.path("version").asText())
                                + ", and this Switchback reads versions up to " + VERSION,
                        "Use the Switchback that wrote it, or name another folder");
            }
            if (tree.path("model").asInt() > ScenarioResult.CURRENT_MODEL) {
                throw new InputException(
                        file, 0, "was measured by a newer Switchback", "Use that one, or name another folder");
            }
            if (!tree.hasNonNull("scenarios")) {
                throw damaged(file);
            }
            return new SweepFolder(folder, RowFiles.JSON.treeToValue(tree, Manifest.class));
        } catch (JacksonException e) {
            throw damaged(file);
        }
    }

    /** A finished scenario. One whose files were damaged or edited is not finished. */
    Optional<ScenarioResult> row(int index) {
        RowFiles files = rowFiles(index);
        Optional<RowFiles.Stored> stored = manifest.version() == 1 ? files.readVersion1() : files.read();
        stored.ifPresent(found -> check(files.json(), found.inputs(), manifest.inputs()));
        return stored.filter(found -> manifest.version() == 1 || files.hasFlowsOf(found))
                .map(RowFiles.Stored::row)
                .filter(row -> row.index() == index && row.model() == manifest.model());
    }

    void store(ScenarioResult row, Result result) {
        List<FlowResult> affected = result.affectedFlows();
        rowFiles(row.index())
                .write(manifest.inputs(), row, out -> ResultCsv.flows(row.scenario(), result.network(), affected, out));
    }

    SweepResult result() {
        List<ScenarioResult> rows = IntStream.range(0, manifest.scenarios())
                .mapToObj(this::row)
                .flatMap(Optional::stream)
                .toList();
        return new SweepResult(manifest.scenarios(), rows, manifest.assumptions());
    }

    /** Writes the tables of a complete sweep. */
    void merge(SweepResult result, List<String> replayCommand, Network network, List<LinkLoad> loads) {
        AtomicFiles.write(
                folder.resolve(LINK_LOADS),
                loads.stream()
                        .map(load -> Csv.line(
                                load.link(),
                                load.intactUtilization(),
                                load.worstUtilization(),
                                load.worstScenario(),
                                load.neededBps(),
                                network.arc(load.arc()).capacityBps(),
                                network.linkName(Network.linkOf(load.arc()))))
                        .collect(Collectors.joining(
                                "",
                                "link,intact_utilization,worst_utilization,worst_scenario,needed_bps,capacity_bps,link_name\n",
                                "")));
        String lines = result.rows().stream()
                .map(row -> ResultCsv.scenario(
                        row.scenario(), row.summary(), row.digest(), Shell.line(replayCommand, row.arguments())))
                .collect(Collectors.joining());
        ResultCsv.write(folder, lines, out -> {
            for (ScenarioResult row : result.rows()) {
                Files.copy(rowFiles(row.index()).csv(), out);
            }
        });
    }

    Path captureFolder(int index) {
        return folder.resolve("capture").resolve(number(index));
    }

    private RowFiles rowFiles(int index) {
        Path rows = folder.resolve("rows");
        return new RowFiles(rows.resolve(number(index) + ".json"), rows.resolve(number(index) + ".csv"));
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
}
