package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.live.Prometheus;
import dev.switchback.router.internal.live.RouterReport;
import dev.switchback.router.internal.live.RouterStatus;
import dev.switchback.router.internal.live.StateFolder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints what a router keeps in its state folder. */
@AutoService(Subcommand.class)
@Command(
        name = "show",
        description = "Print a running router's counters, ports, BFD sessions, tables and groups.",
        footer = {
            "%nExamples:",
            "  switchback show",
            "  switchback show bfd --name east",
            "  switchback show --state /var/lib/switchback --prometheus"
        })
public final class ShowCommand implements Subcommand {
    /** A part of the output. */
    enum Topic {
        COUNTERS,
        PORTS,
        BFD,
        SIGNALS,
        NEIGHBOURS,
        TABLES,
        GROUPS
    }

    @Parameters(
            paramLabel = "TOPIC",
            description = "Any of counters, ports, bfd, signals, neighbours, tables and groups. The default is all.")
    List<Topic> topics = new ArrayList<>();

    @Mixin
    StateOptions where;

    @Option(
            names = "--limit",
            paramLabel = "N",
            description = "The most labels, routes and groups to print (1000 of each); 0 for all.")
    int limit = 1000;

    @Option(names = "--prometheus", description = "Print the counters and states as Prometheus text.")
    boolean prometheus;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        if (prometheus && output.json) {
            throw new InputException("--prometheus and --json are two formats", "Give one");
        }
        StateFolder folder = where.given().orElseGet(ShowCommand::onlyRouter);
        RouterReport report = folder.report();
        if (!report.running()) {
            output.note("warning: this router is not running, and this is its last state.");
        }
        if (report.warning() != null) {
            output.note("warning: " + report.warning());
        }
        if (prometheus) {
            output.print(report, out -> out.print(Prometheus.text(report)));
            return DONE;
        }
        Set<Topic> wanted = topics.isEmpty() ? java.util.EnumSet.allOf(Topic.class) : java.util.EnumSet.copyOf(topics);
        RouterStatus state = report.state();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("running", report.running());
        json.put("pid", report.pid());
        json.put("reloads", report.reloads());
        json.put("refusal", report.refusal());
        json.put("frr", report.frr());
        json.put("warning", report.warning());
        json.put("last_changes", report.lastChanges());
        TableRows rows = wanted.contains(Topic.TABLES) || wanted.contains(Topic.GROUPS)
                ? folder.tables()
                        .map(tables -> new TableRows(tables, state, limit <= 0 ? Integer.MAX_VALUE : limit))
                        .orElse(null)
                : null;
        List<TextTable> tables = wanted.stream()
                .map(topic -> describe(topic, report, rows, json))
                .toList();
        output.print(json, out -> {
            out.println(folder.path() + ": process " + report.pid() + ", " + report.reloads() + " reloads"
                    + (report.refusal() == null ? "" : "; refused the last: " + report.refusal()));
            if (report.frr() != null) {
                out.println("FRR is " + report.frr());
            }
            for (TextTable table : tables) {
                out.println();
                table.print(out);
            }
        });
        return DONE;
    }

    private static TextTable describe(
            Topic topic, RouterReport report, @Nullable TableRows rows, Map<String, Object> json) {
        RouterStatus state = report.state();
        TextTable table = new TextTable();
        switch (topic) {
            case COUNTERS -> counters(state, table, json);
            case PORTS -> {
                json.put("ports", state.ports());
                table.row("port", "mac", "mtu", "state", "received", "sent", "overrun", "refused", "unsent");
                state.ports()
                        .forEach(port -> table.row(Stream.concat(
                                        Stream.of(port.name(), port.mac(), port.mtu(), port.up() ? "up" : "down"),
                                        port.frames().values().stream())
                                .toArray()));
            }
            case BFD -> {
                json.put("sessions", state.sessions());
                table.row(
                        "BFD session",
                        "peer",
                        "state",
                        "keyed",
                        "diagnostic",
                        "transmit ms",
                        "detection ms",
                        "falls",
                        "last change");
                state.sessions()
                        .forEach(s -> table.row(
                                s.signal(),
                                s.peer(),
                                s.state(),
                                s.authenticated() ? "yes" : "no",
                                s.diagnostic(),
                                s.transmitMs(),
                                s.detectionMs(),
                                s.falls(),
                                report.lastChanges().get(s.signal())));
            }
            case SIGNALS -> {
                json.put("signals", state.signals());
                table.row("signal", "state", "last change");
                state.signals()
                        .forEach((name, up) -> table.row(
                                name, up ? "up" : "down", report.lastChanges().get(name)));
            }
            case NEIGHBOURS -> {
                json.put("neighbours", state.neighbours());
                table.row("neighbour", "mac", "port");
                state.neighbours().forEach(each -> table.row(each.address(), each.mac(), each.port()));
            }
            case TABLES -> Optional.ofNullable(rows).ifPresent(some -> some.entries(table, json));
            case GROUPS -> Optional.ofNullable(rows).ifPresent(some -> some.groups(table, json));
        }
        return table;
    }

    private static void counters(RouterStatus state, TextTable table, Map<String, Object> json) {
        json.put("received", state.received());
        json.put("forwarded", state.forwarded());
        json.put("punted", state.punted());
        json.put("per_packet", state.perPacket());
        json.put("dropped", state.dropped());
        json.put("control", state.control());
        json.put("program", state.program());
        table.row("received", state.received())
                .row("forwarded", state.forwarded())
                .row("punted", state.punted())
                .row("per_packet", state.perPacket());
        state.dropped().forEach((reason, count) -> table.row("dropped: " + reason, count));
        state.program().forEach((name, count) -> table.row("program: " + name, count));
        state.control().forEach(table::row);
        if (state.programFailure() != null) {
            json.put("program_failure", state.programFailure());
            table.row("the program threw", state.programFailure());
        }
    }

    private static StateFolder onlyRouter() {
        List<StateFolder> running = StateFolder.all().stream()
                .filter(folder -> folder.report().running())
                .toList();
        if (running.isEmpty()) {
            throw new InputException("this user has no router running under a name", "Start one, or give --state DIR");
        }
        if (running.size() > 1) {
            throw new InputException(
                    running.size() + " routers are running",
                    "Give --name with one of "
                            + running.stream()
                                    .map(folder -> String.valueOf(folder.path().getFileName()))
                                    .collect(Collectors.joining(", ")));
        }
        return running.get(0);
    }
}
