package dev.switchback.testbed.cli;

import dev.switchback.testbed.emulation.Emulation;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give faults and repairs. */
final class FaultOptions {
    @Option(
            names = "--fail",
            paramLabel = "TARGET[@T]",
            description = {
                "Fail A:B, link=ID, node=X or risk=R at a time, as in A:B@200ms; with no time, once every flow has delivered"
                        + " a probe. The cut is silent, unless the target ends in /oneway, /los or /loss=5%%."
                        + " /at=0.9 puts it that share of the way from A; otherwise it is mid-span. May repeat."
            })
    List<String> faults = new ArrayList<>();

    @Option(names = "--repair", paramLabel = "TARGET@T", description = "Repair what has failed. May repeat.")
    List<String> repairs = new ArrayList<>();

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "A table of faults and repairs: time, action, target.")
    @Nullable
    Path events;

    Emulation addTo(Emulation emulation) {
        Emulation typed = emulation.fail(faults.toArray(String[]::new)).repair(repairs.toArray(String[]::new));
        return events == null ? typed : typed.events(events);
    }
}
