package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.peers.VethRace;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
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
        footer = {"%nExamples:", "  switchback bench veth", "  switchback bench veth --cuts 50 --interval 5ms --json"})
public final class VethCommand implements BenchCommand {
    @Option(names = "--cuts", paramLabel = "N", description = "How often to cut each one's link. Default: 20.")
    int cuts = 20;

    @Option(
            names = "--interval",
            paramLabel = "T",
            description = "BFD's interval, with a multiplier of 3. Default: 10ms.")
    String interval = "10ms";

    @Option(
            names = "--interval-ms",
            paramLabel = "N",
            description = "The same as a number of milliseconds. Default: 10.")
    void intervalMs(int milliseconds) {
        interval = milliseconds + "ms";
    }

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        long intervalNs = Units.timeNs(interval);
        if (intervalNs < 1_000_000 || intervalNs > 300_000_000) {
            throw new InputException("BFD's interval cannot be " + interval, "Give 1ms to 300ms");
        }
        long ovsIntervalNs = intervalNs % 1_000_000 == 0 ? intervalNs : 10_000_000;
        if (ovsIntervalNs != intervalNs) {
            printer.note("Open vSwitch takes only whole milliseconds, so it runs at 10 ms.");
        }
        VethRace race = VethRace.run(
                ParameterValues.within("--cuts", cuts, 1, 10_000), intervalNs, ovsIntervalNs, printer::note);
        TextTable grid = new TextTable()
                .row(
                        "",
                        "Offered/s",
                        "Forwarded/s",
                        "Mean outage (ms)",
                        "Median (ms)",
                        "Range (ms)",
                        "Cuts",
                        "False alarms");
        add(grid, "Switchback", race.ours());
        add(grid, "Open vSwitch", race.ovs());
        grid.row(
                "Emulator",
                "",
                "",
                ms(race.emulated().meanMs()),
                ms(race.emulated().medianMs()),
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
                ms(side.outages().medianMs()),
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
