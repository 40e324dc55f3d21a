package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.report.ResultTables;
import dev.switchback.bench.workload.MemoryUse;
import dev.switchback.bench.workload.PrefixTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bench memory}. */
@AutoService(BenchCommand.class)
@Command(
        name = "memory",
        description = "Weighs a label, a prefix and a group, off the heap and on it.",
        footer = {"%nExample:", "  switchback bench memory --prefixes full-table.txt"})
public final class MemoryCommand implements BenchCommand {
    @Mixin
    TableOptions table;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        Path file = table.find(printer);
        PrefixTable ipv4 = PrefixTable.of(file, false, table.seed);
        List<MemoryUse> rows = MemoryUse.measure(ipv4, PrefixTable.of(file, true, table.seed));
        printer.print(
                new TreeMap<>(Map.of("footprints", rows, "prefixes", ipv4.origin())),
                ResultTables.memory(rows).toString());
        return DONE;
    }
}
