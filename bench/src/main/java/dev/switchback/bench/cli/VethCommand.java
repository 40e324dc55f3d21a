package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.peers.VethRace;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.control.internal.text.TextTable;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bench veth}. */
@AutoService(BenchCommand.class)
@Command(
        name = "veth",
        description =
                "Sets the router beside Open vSwitch on real interfaces: rate, outage and false alarms. Needs root.",
        footer = {"%nExamples:", "  switchback bench veth", "  switchback bench veth --cuts 50 --interval-ms 5 --json"})
public final class VethCommand implements BenchCommand {
    @Option(names = "--cuts", paramLabel = "N", description = "How often to cut each one's link. Default: 20.")
    int cuts = 20;

    @Option(
            names = "--interval-ms",
            paramLabel = "N",
            description = "BFD's interval, with a multiplier of 3. Default: 10.")
    int intervalMs = 10;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        VethRace race = VethRace.run(
                ParameterValues.within("--cuts", cuts, 1, 10_000),
                1_000_000L * ParameterValues.within("--interval-ms", intervalMs, 1, 300),
                printer::note);
        TextTable grid = new TextTable()
                .row("", "Offered/s", "Forwarded/s", "Mean outage (ms)", "Range (ms)", "Cuts", "False alarms");
        add(grid, "Switchback", race.ours());
        add(grid, "Open vSwitch", race.ovs());
        grid.row(
                "Emulator",
                "",
                "",
                ms(race.emulated().meanMs()),
                range(race.emulated()),
                Integer.toString(race.emulated().cuts()),
                "");
        printer.print(
                race,
                String.format(
                        Locale.ROOT,
                        "%s%n%nOur rate is %.2f times its rate. False alarms are over %.0f s.",
                        grid,
                        race.packetRatio(),
                        race.watchedSeconds()));
        return DONE;
    }

    private static void add(TextTable grid, String name, VethRace.Side side) {
        grid.row(
                name,
                String.format(Locale.ROOT, "%,.0f", side.offeredPerSecond()),
                String.format(Locale.ROOT, "%,.0f", side.packetsPerSecond()),
                ms(side.outages().meanMs()),
                range(side.outages()),
                Integer.toString(side.outages().cuts()),
                Long.toString(side.falseAlarms()));
    }

    private static String range(VethRace.Outages outages) {
        return ms(outages.leastMs()) + " to " + ms(outages.mostMs());
    }

    private static String ms(double timeMs) {
        return String.format(Locale.ROOT, "%.1f", timeMs);
    }
}
