package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.auto.service.AutoService;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.router.internal.live.RouterFile;
import dev.switchback.testbed.replay.FlowComparison;
import dev.switchback.testbed.replay.Replay;
import dev.switchback.testbed.replay.ReplayResult;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs captures through one router. */
@AutoService(Subcommand.class)
@Command(
        name = "forward",
        description = "Run captures through one router, and compare a device's output with the result.",
        footer = {
            "%nExamples:",
            "  switchback forward --config router.conf --in eth0=in.pcap --out out",
            "  switchback forward --config plan.json --node Denver --in run/in --events events.csv --out out",
            "  switchback forward --config router.conf --in eth0=in.pcap --out out \\",
            "      --expect eth1=device.pcap --any-leg --ignore eth.src",
            "  switchback forward --config router.conf --in eth0=in.pcap --events events.csv --out out \\",
            "      --expect device --match flows --max-outage 50ms"
        })
public final class ForwardCommand implements Subcommand {
    @Option(names = "--config", required = true, paramLabel = "FILE", description = EngineOptions.CONFIG)
    Path config;

    @Option(
            names = "--in",
            required = true,
            paramLabel = "PORT=CAPTURE",
            description = "What a port receives, as pcap or pcapng; or a folder of <port>.pcap. May repeat.")
    List<String> inputs = new ArrayList<>();

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "DIR",
            description = "Where <port>.pcap and verdicts.jsonl go.")
    Path folder;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Rows of time, action and target that fail and repair ports and signals.")
    @Nullable
    Path events;

    @Option(
            names = "--expect",
            paramLabel = "PORT=CAPTURE",
            description = "What a device sent on a port; or a folder. Exits 1 if it differs. May repeat.")
    List<String> expected = new ArrayList<>();

    @Mixin
    MatchOptions match;

    @Mixin
    EngineOptions options;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        match.check(!expected.isEmpty());
        List<String> named = inputs.stream()
                .filter(text -> text.indexOf('=') > 0 && !Files.isDirectory(Path.of(text)))
                .map(text -> text.substring(0, text.indexOf('=')))
                .toList();
        RouterFile file = options.read(config, named);
        Configuration router = file.configuration();
        router.warnings().forEach(warning -> output.note("warning: " + warning));
        List<String> ports = router.portNames();
        Replay replay = new Replay(router, options.settings(file.network(), file.node()));
        match.applyTo(replay);
        inputs.forEach(text -> add(text, ports, replay::inputs, replay::input));
        expected.forEach(text -> add(text, ports, replay::expectAll, replay::expect));
        if (events != null) {
            replay.events(events);
        }
        ReplayResult result = replay.run(folder);
        warn(router, result);
        output.print(toJson(result), out -> print(result, out));
        if (output.json) {
            result.reasons().forEach(reason -> output.note("differs: " + reason));
        }
        return result.difference() == null ? DONE : FAULT_FOUND;
    }

    /** Reads {@code PORT=FILE}, where either may hold an equals sign, or the name of a folder. */
    private static void add(
            String text, List<String> ports, Consumer<Path> folders, BiConsumer<String, Path> captures) {
        if (Files.isDirectory(Path.of(text))) {
            folders.accept(Path.of(text));
            return;
        }
        String port = ports.stream()
                .filter(name -> text.startsWith(name + "="))
                .max(Comparator.comparingInt(String::length))
                .orElse(text.substring(0, Math.max(0, text.indexOf('='))));
        if (port.isEmpty() || port.length() + 1 == text.length()) {
            throw new InputException(
                    Spelling.quote(text) + " does not name a port and a capture", "Write it as in eth0=in.pcap");
        }
        captures.accept(port, Path.of(text.substring(port.length() + 1)));
    }

    private void warn(Configuration router, ReplayResult result) {
        result.damaged().forEach(damage -> output.note("warning: " + damage));
        result.warnings().forEach(warning -> output.note("warning: " + warning + "."));
        router.portsWithoutMac().stream()
                .filter(port -> result.sent().getOrDefault(port, 0L) > 0)
                .forEach(port -> output.note("warning: " + port + " sends from a made-up MAC address. Add 'ip link set "
                        + port + " address MAC'."));
        if (result.dropped().containsKey(DropReason.UNRESOLVED_NEXT_HOP.id())) {
            output.note("warning: frames were dropped because a next hop has no MAC address. Add its 'ip neigh' line.");
        }
    }

    private void print(ReplayResult result, PrintWriter out) {
        TextTable table = new TextTable()
                .row("received", result.received())
                .row("forwarded", result.forwarded())
                .row("punted", result.punted());
        result.dropped().forEach((reason, count) -> table.row("dropped: " + reason, count));
        result.program().forEach((name, count) -> table.row("program: " + name, count));
        result.sent().forEach((port, count) -> table.row("sent on " + port, count));
        FlowComparison flows = result.flows();
        if (flows != null) {
            table.row("flows", flows.flows())
                    .row("flows on other legs than ours", flows.flowsOnOtherLegs())
                    .row("lost by the device", flows.lost())
                    .row("duplicated", flows.duplicated())
                    .row("reordered", flows.reordered())
                    .row("worst outage (ms)", Units.show(flows.worstOutageMs()));
        }
        table.print(out);
        result.reasons().forEach(reason -> out.println("differs: " + reason));
        if (result.difference() == null && flows != null) {
            out.println("The device agrees in all " + flows.flows() + " flows, "
                    + (flows.flowsOnOtherLegs() == 0 ? "leg for leg." : "with a hash of its own."));
        } else if (result.difference() == null && !expected.isEmpty()) {
            out.println("The device agrees in all " + result.compared() + " frames.");
        }
    }

    /** The figures of a comparison of flows stand beside the counts. */
    private static ObjectNode toJson(ReplayResult result) {
        ObjectNode json = JsonMappers.SNAKE_CASE.valueToTree(result);
        if (json.remove("flows") instanceof ObjectNode flows) {
            json.setAll(flows);
        }
        return json.put("passed", result.difference() == null);
    }
}
