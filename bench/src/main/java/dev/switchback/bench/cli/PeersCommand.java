package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.peers.Baseline;
import dev.switchback.bench.peers.Race;
import dev.switchback.bench.peers.RaceResult;
import dev.switchback.bench.peers.RaceResults;
import dev.switchback.bench.peers.RaceSettings;
import dev.switchback.bench.report.ResultTables;
import dev.switchback.bench.workload.ParameterValues;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bench peers}. */
@AutoService(BenchCommand.class)
@Command(
        name = "peers",
        description = "Races the engine against a C floor, DPDK, Open vSwitch and ns-3, slice by slice on one core.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  switchback bench peers --quick",
            "  switchback bench peers swap-1m rte_fib --json",
            "  switchback bench peers mix mix-repaired --baseline forwarding-1.0.0.jar"
        })
public final class PeersCommand implements BenchCommand {
    @Parameters(paramLabel = "ROW", description = "A workload, a peer, or both as in swap-1k/c-floor. Default: all.")
    List<String> rows = new ArrayList<>();

    @Option(names = "--quick", description = "One JVM a row with slices of 40 ms, instead of three with 100 ms.")
    boolean quick;

    @Option(names = "--pairs", paramLabel = "N", description = "The pairs of slices in each JVM. Default: 21.")
    int pairs = 21;

    @Option(
            names = "--baseline",
            paramLabel = "PATH",
            description = "Race another build in place of the peers: its forwarding jar, or its checkout once built."
                    + " The rows are then the operations of Throughput.")
    @Nullable
    Path baseline;

    @Mixin
    TableOptions table;

    @Option(names = "--strict", description = "Exit 1 if a target is missed or a peer is missing.")
    boolean strict;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        String engine = baseline == null ? null : Baseline.engineOf(baseline).toString();
        List<Race> races = Race.named(rows, engine);
        Path file = races.stream().anyMatch(race -> race.table() != Race.FullTable.NONE) ? table.find(printer) : null;
        RaceSettings settings = new RaceSettings(
                quick ? 1 : 3,
                ParameterValues.within("--pairs", pairs, 1, 10_000),
                quick ? 40_000_000 : 100_000_000,
                file == null ? null : file.toString(),
                table.seed,
                engine);
        RaceResults results = RaceResults.race(races, settings, printer::note);
        for (RaceResults.Missing missing : results.missing()) {
            printer.note("Missing " + missing.peer() + ": " + missing.reason() + ". On Debian: apt install "
                    + missing.packages());
        }
        if (!results.leftOut().isEmpty()) {
            printer.note("Left out, because the baseline lacks them: " + String.join(", ", results.leftOut()) + ".");
        }
        results.faults().forEach(fault -> printer.note("switchback: " + fault));
        printer.print(results, ResultTables.races(results.rows()).toString());
        boolean allMet = results.missing().isEmpty()
                && !results.rows().isEmpty()
                && results.rows().stream().allMatch(RaceResult::met);
        return results.faults().isEmpty() && (allMet || !strict) ? DONE : FAULT_FOUND;
    }
}
