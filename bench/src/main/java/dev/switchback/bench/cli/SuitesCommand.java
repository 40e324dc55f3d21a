package dev.switchback.bench.cli;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.report.BenchPage;
import dev.switchback.bench.report.ResultTables;
import dev.switchback.bench.runner.JmhRun;
import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.text.TextTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "switchback bench",
        customSynopsis = {
            "switchback bench [SUITE...] [JMH options] [--plugin JAR] [--report FILE.html] [--json]",
            "       switchback bench COMMAND [--help]"
        },
        description = "Runs the JMH suites whose names match, or all of them. -l lists them with their parameters,"
                + " and -h shows JMH's options.",
        usageHelpWidth = 100,
        footer = {
            "%nExamples:",
            "  switchback bench Throughput -p operation=swap,multipath -p size=1000000 -t 2",
            "  switchback bench OwnWorkload -p config=router.conf -p capture=in.pcap -rff new.json",
            "  switchback bench OwnFailover -p config=router.conf -p capture=in.pcap -p fail=eth1 -p rate=2M",
            "  switchback bench compare base.json new.json",
            "  switchback bench peers --quick"
        })
final class SuitesCommand implements Callable<Integer> {
    @Option(
            names = "--plugin",
            paramLabel = "JAR",
            description = "A jar with your own hash, policy, program or scheme. May repeat.")
    List<Path> plugins = new ArrayList<>();

    @Option(
            names = "--program",
            paramLabel = "NAME",
            description = "A plugin's packet program for Throughput, OwnWorkload and OwnFailover, as -p program=NAME.")
    @Nullable
    String program;

    @Option(
            names = "--histogram-log",
            paramLabel = "FILE",
            description = "Write the failovers' times as an HdrHistogram log.")
    @Nullable
    Path histogramLog;

    @Mixin
    BenchReportOption report;

    @CommandLine.Unmatched
    List<String> jmhArguments = new ArrayList<>();

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException, RunnerException {
        plugins.forEach(JmhRun::addPlugin);
        if (program != null) {
            jmhArguments.addAll(List.of("-p", "program=" + program));
        }
        JmhRun jmh = new JmhRun(jmhArguments);
        if (jmh.lists()) {
            List<String> lines = new ArrayList<>();
            jmh.benchmarks().forEach((name, params) -> {
                lines.add(name);
                params.forEach((param, values) -> lines.add("  -p " + param + "=" + String.join(",", values)));
            });
            printer.print(Map.of("benchmarks", jmh.benchmarks()), String.join("\n", lines));
        } else if (!jmh.showsHelp()) {
            if (histogramLog != null) {
                AtomicFiles.checkReplaceable(histogramLog);
            }
            List<Measurement> results = jmh.run(printer.log(), histogramLog);
            results.forEach(result -> result.warning().ifPresent(warning -> printer.note("warning: " + warning)));
            printer.print(
                    Map.of("benchmarks", results.stream().map(Figure::of).toList()),
                    "\n" + ResultTables.suites(results, TextTable::toString));
            report.write(() -> BenchPage.of(results), printer);
        }
        return BenchCommand.DONE;
    }

    record Figure(
            String benchmark,
            Map<String, String> params,
            int threads,
            double ns,
            @Nullable Double errorNs,
            @Nullable Double allocatedBytes,
            Map<String, Double> percentilesNs,
            long samples,
            @JsonAnyGetter Map<String, Double> load) {
        static Figure of(Measurement result) {
            return new Figure(
                    result.benchmark(),
                    result.params(),
                    result.threads(),
                    result.meanNs(),
                    result.errorNs(),
                    result.bytesPerOperation(),
                    result.percentilesNs(),
                    result.samples(),
                    result.load());
        }
    }
}
