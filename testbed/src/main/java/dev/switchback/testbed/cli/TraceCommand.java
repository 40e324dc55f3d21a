package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Trace;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code trace} command. */
@AutoService(Subcommand.class)
@Command(
        name = "trace",
        description = "Send one packet through the engines, and print its hops and label stacks.",
        sortOptions = false,
        footer = {
            "%nThe packet leaves once the network has settled after the faults.",
            "%nExamples:",
            "  switchback trace plan.json London Vienna",
            "  switchback trace plan.json London Vienna --fail Frankfurt:Vienna --flow 2"
        })
public final class TraceCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "PLAN", description = "A plan file.")
    Path file;

    @Parameters(index = "1", paramLabel = "A", description = "Where the packet enters.")
    String source;

    @Parameters(index = "2", paramLabel = "B", description = "Where it should leave.")
    String target;

    @Mixin
    FaultOptions faults;

    @Option(
            names = "--flow",
            paramLabel = "N",
            description = "Which of emulate's flows it belongs to, from 0. Default: 0.")
    int flow;

    @Option(names = "--class", paramLabel = "N", description = "Its traffic class. Default: that of the demand, or 0.")
    @Nullable
    Integer trafficClass;

    @Mixin
    RouterOptions routers;

    @Mixin
    SeedOption seed;

    @Mixin
    Output output;

    record Json(String source, String target, boolean delivered, String fate, List<Hop> hops) {}

    record Hop(
            String node,
            double timeMs,
            String action,
            List<Integer> labelsIn,
            List<Integer> labelsOut,
            @Nullable String link,
            @Nullable String next) {}

    @Override
    public Integer call() {
        Plan plan = PlanFile.read(file);
        Network network = plan.network();
        int from = network.findNode(source);
        int to = network.findNode(target);
        OptionalInt demandClass = plan.demands().stream()
                .filter(demand -> demand.source() == from && demand.target() == to)
                .mapToInt(Demand::trafficClass)
                .findFirst();
        Trace trace = faults.addTo(Emulation.of(plan)
                        .settings(routers.settings(network).seed(seed.value).build()))
                .trace(source, target, Objects.requireNonNullElse(trafficClass, demandClass.orElse(0)), flow);
        if (!trace.delivered() && demandClass.isEmpty()) {
            output.note("warning: the plan has no demand from " + network.nodeName(from) + " to " + network.nodeName(to)
                    + ". To get a route, add one to --demands and plan again.");
        }
        List<Hop> hops =
                trace.hops().stream().map(hop -> named(network, trace, hop)).toList();
        output.print(
                new Json(network.nodeName(from), network.nodeName(to), trace.delivered(), trace.fate(), hops), out -> {
                    TextTable table = new TextTable().row("router", "time", "labels in", "action", "labels out", "to");
                    hops.forEach(hop -> table.row(
                            hop.node(),
                            ResultText.ms(hop.timeMs()),
                            stack(hop.labelsIn()),
                            hop.action(),
                            stack(hop.labelsOut()),
                            hop.next()));
                    table.print(out);
                    out.println(trace.delivered() ? "Delivered." : "Lost: " + trace.fate() + ".");
                });
        return DONE;
    }

    private static Hop named(Network network, Trace trace, Trace.Hop hop) {
        boolean ends = hop.arc() == Trace.Hop.NO_ARC;
        return new Hop(
                network.nodeName(hop.node()),
                hop.timeMs(),
                ends
                        ? (trace.delivered() ? "deliver" : "drop")
                        : action(hop.labelsIn().size(), hop.labelsOut().size()),
                hop.labelsIn(),
                hop.labelsOut(),
                ends ? null : network.linkName(Network.linkOf(hop.arc())),
                ends ? null : network.nodeName(network.to(hop.arc())));
    }

    private static String action(int depthIn, int depthOut) {
        if (depthIn == depthOut) {
            return depthIn == 0 ? "route" : "swap";
        }
        return depthOut > depthIn ? "push" : "pop";
    }

    private static @Nullable String stack(List<Integer> labels) {
        return labels.isEmpty() ? null : labels.stream().map(String::valueOf).collect(Collectors.joining("/"));
    }
}
