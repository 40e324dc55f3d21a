package dev.switchback.testbed.cli;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.fault.Faults;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that break and mend things. */
final class FaultOptions {
    @Option(
            names = "--fail",
            paramLabel = "TARGET[@T]",
            description = {
                "Fail A:B, link=ID, node=X or risk=R at a time, as in A:B@200ms; with no time, once every flow has delivered"
                        + " a probe. The cut is silent, unless the target ends in /oneway, /los or /loss=5%%. May repeat."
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

    List<Fault> read(Network network) {
        List<Fault> all = new ArrayList<>();
        faults.forEach(text -> all.add(Faults.fail(network, text)));
        repairs.forEach(text -> all.add(Faults.repair(network, text)));
        if (events != null) {
            all.addAll(Faults.read(network, events));
        }
        return all;
    }
}
