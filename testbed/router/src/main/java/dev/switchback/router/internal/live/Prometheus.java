package dev.switchback.router.internal.live;

import java.util.LinkedHashMap;
import java.util.Map;

/** Writes a router's state in the text format of Prometheus. */
public final class Prometheus {
    private final Map<String, StringBuilder> families = new LinkedHashMap<>();

    private Prometheus() {}

    public static String text(RouterReport report) {
        Prometheus out = new Prometheus();
        RouterStatus state = report.state();
        out.add("up", "Whether the router runs.", report.running() ? 1 : 0);
        out.add("reloads_total", "Configurations taken since the start.", report.reloads());
        out.add("reload_refused", "Whether the last configuration was refused.", report.refusal() == null ? 0 : 1);
        out.add("received_total", "Frames that the engine took.", state.received());
        out.add("forwarded_total", "Frames forwarded.", state.forwarded());
        out.add("punted_total", "Frames for the router itself.", state.punted());
        state.dropped()
                .forEach((reason, count) -> out.add("dropped_total", "Frames dropped.", count, "reason", reason));
        state.control()
                .forEach((name, count) ->
                        out.add("control_total", "The control loop's counters.", count, "counter", name));
        for (RouterStatus.PortState port : state.ports()) {
            out.add("port_up", "Whether a port has light.", port.up() ? 1 : 0, "port", port.name());
            port.frames()
                    .forEach((fate, count) -> out.add(
                            "port_frames_total", "Frames at a port.", count, "port", port.name(), "fate", fate));
        }
        state.signals()
                .forEach((name, up) -> out.add("signal_up", "Whether a signal is up.", up ? 1 : 0, "signal", name));
        for (RouterStatus.Session session : state.sessions()) {
            String[] labels = {"signal", session.signal(), "peer", session.peer()};
            out.add("bfd_up", "Whether a BFD session is Up.", session.state().equals("up") ? 1 : 0, labels);
            out.add("bfd_falls_total", "How often a BFD session has fallen.", session.falls(), labels);
            out.add("bfd_detection_seconds", "A BFD session's detection time.", session.detectionMs() / 1000, labels);
        }
        state.traffic().forEach((entry, traffic) -> {
            out.add(
                    "entry_packets_total",
                    "Packets that a label or a route matched.",
                    traffic.packets(),
                    "entry",
                    entry);
            out.add("entry_bytes_total", "Bytes that a label or a route matched.", traffic.bytes(), "entry", entry);
        });
        return String.join("", out.families.values());
    }

    private void add(String shortName, String help, Number value, String... labels) {
        String name = "switchback_" + shortName;
        String type = name.endsWith("_total") ? "counter" : "gauge";
        StringBuilder family = families.computeIfAbsent(
                name,
                unused -> new StringBuilder("# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n"));
        family.append(name);
        for (int i = 0; i < labels.length; i += 2) {
            String text =
                    labels[i + 1].replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
            family.append(i == 0 ? "{" : ",")
                    .append(labels[i])
                    .append("=\"")
                    .append(text)
                    .append('"');
        }
        family.append(labels.length > 0 ? "} " : " ").append(value).append('\n');
    }
}
