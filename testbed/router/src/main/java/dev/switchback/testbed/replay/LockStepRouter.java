package dev.switchback.testbed.replay;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigEditor;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One router that a test bench drives in lock step, with one JSON object a line in each direction. Every request gets
 * exactly one answer, in order, and time passes only on request. The operations are {@code frame}, {@code fail}, {@code
 * repair}, {@code advance}, {@code edit} and {@code counters}. The router runs no BFD.
 *
 * <p>It is not thread-safe, and starts no thread. Close it to free the engine's memory.
 */
public final class LockStepRouter implements AutoCloseable {
    private static final long MAX_TIME_NS = 1L << 61;
    private static final int LABEL_SPACE = 1 << 20;
    private static final int ROOM_FOR_PREFIXES = 1 << 16;
    private static final List<String> FRAME_KEYS = List.of("port", "hex", "explain");

    private final @Nullable ConfigEditor editor;
    private final ReplayRouter model;
    private final List<String> portNames;
    private final FrameCounts counts;
    private Configuration router;

    /**
     * Starts a router whose tables cannot be edited, such as one of a plan.
     *
     * @param router the router's ports and tables
     * @param settings the engine's settings, the device profile and the hold-off times
     * @throws InputException if the tables do not fit the device
     */
    public LockStepRouter(Configuration router, ControlSettings settings) {
        this(router, settings, null);
    }

    /**
     * Starts a router that takes further lines of its configuration. Its engine has room for every label.
     *
     * @param editor the configuration, which this router alone may then edit
     * @param settings the engine's settings, the device profile and the hold-off times
     * @throws InputException if the tables do not fit the device
     */
    public LockStepRouter(ConfigEditor editor, ControlSettings settings) {
        this(editor.configuration(), withRoom(settings), editor);
    }

    private LockStepRouter(Configuration router, ControlSettings settings, @Nullable ConfigEditor editor) {
        this.router = router;
        this.editor = editor;
        portNames = router.portNames();
        counts = new FrameCounts(portNames);
        model = new ReplayRouter(router, settings, List.of());
    }

    /**
     * Answers requests until they end. A bad request, or a line of more than 256 KiB, is answered by an object with the key
     * {@code error}, and changes nothing. Neither stream is closed.
     *
     * @param requests lines in UTF-8
     * @param answers is flushed whenever no further request is at hand
     * @throws IOException if either stream throws it
     */
    public void serve(InputStream requests, Writer answers) throws IOException {
        JsonGenerator out = JsonMappers.CAMEL_CASE.createGenerator(answers).setRootValueSeparator(null);
        SerializerProvider serializers = JsonMappers.CAMEL_CASE.getSerializerProviderInstance();
        RequestLines lines = new RequestLines(requests, out);
        while (lines.next()) {
            answer(lines).serialize(out, serializers);
            out.writeRaw('\n');
        }
        out.flush();
    }

    /** Frees the engine. */
    @Override
    public void close() {
        model.close();
    }

    private ObjectNode answer(RequestLines line) {
        ObjectNode answer = JsonMappers.CAMEL_CASE.createObjectNode();
        JsonNode id = null;
        try {
            ServeRequest request = ServeRequest.parse(line);
            id = request.json().get("id");
            perform(request, answer);
        } catch (InputException e) {
            answer.removeAll().put("error", e.getMessage());
        }
        return id == null ? answer : answer.set("id", id);
    }

    private void perform(ServeRequest request, ObjectNode answer) {
        String operation = request.text("op");
        switch (operation) {
            case "frame" -> {
                frame(request, answer);
                return;
            }
            case "fail", "repair" -> {
                request.only(List.of("target"));
                model.apply(
                        SignalChange.of(router.tables()).make(0, operation.equals("repair"), request.text("target")));
                model.advance(model.nowNs());
            }
            case "advance" -> {
                request.only(List.of("ns"));
                model.advance(model.nowNs() + request.count("ns", MAX_TIME_NS - model.nowNs()));
            }
            case "edit" -> edit(request, answer);
            case "counters" -> counters(request, answer);
            default ->
                throw new InputException(
                        Spelling.quote(operation) + " is not an operation",
                        "Use frame, fail, repair, advance, edit or counters");
        }
        answer.put("ok", true).put("time_ns", model.nowNs());
    }

    private void frame(ServeRequest request, ObjectNode answer) {
        request.only(FRAME_KEYS);
        String name = request.text("port");
        int port = portNames.contains(name) ? portNames.indexOf(name) : router.port(name);
        CapturedFrame frame = new CapturedFrame(model.nowNs(), request.bytes("hex"));
        boolean explain = request.flag("explain");
        FrameOutcome outcome = model.explaining(explain).forward(port, frame);
        counts.add(outcome, portNames);
        answer.put("verdict", outcome.verdict().name().toLowerCase(Locale.ROOT));
        if (outcome.dropReason() != null) {
            answer.put("reason", outcome.dropReason());
        }
        ArrayNode sent = answer.putArray("out");
        for (FrameOutcome.Sent each : outcome.sent()) {
            sent.addObject()
                    .put("port", portNames.get(each.port()))
                    .put("hex", HexFormat.of().formatHex(each.frame().bytes()));
        }
        if (outcome.explanation() != null) {
            OutputFolder.explain(answer, outcome.explanation(), model.groups(outcome), portNames);
        }
    }

    private void edit(ServeRequest request, ObjectNode answer) {
        request.only(List.of("line"));
        if (editor == null) {
            throw new InputException("a router of a plan has no lines to edit", "Serve a file of iproute2 commands");
        }
        ArrayNode warnings = answer.putArray("warnings");
        editor.apply(request.text("line"), this::install).forEach(warnings::add);
    }

    private void install(Configuration next) {
        if (!next.portNames().equals(portNames)) {
            throw new InputException(
                    "an edit cannot add, rename or remove a port",
                    "Check the device's name; the ports are " + String.join(", ", portNames));
        }
        model.loop().install(next.tables(), model.nowNs());
        Set<String> wasDown = Set.copyOf(router.downPorts());
        for (String port : portNames) {
            if (wasDown.contains(port) != next.downPorts().contains(port)) {
                model.setLight(portNames.indexOf(port), wasDown.contains(port));
            }
        }
        router = next;
        model.advance(model.nowNs());
    }

    private void counters(ServeRequest request, ObjectNode answer) {
        request.only(List.of());
        answer.put("received", counts.received)
                .put("forwarded", counts.forwarded)
                .put("punted", counts.punted);
        counts.dropped.forEach(answer.putObject("dropped")::put);
        counts.sent.forEach(answer.putObject("sent")::put);
        model.loop().engine().counters().program().forEach(answer.putObject("program")::put);
        model.loop().engine().programFailure().ifPresent(thrown -> answer.put("program_failure", thrown.toString()));
        ObjectNode signals = answer.putObject("signals");
        model.loop().signals().forEach(signal -> signals.put(signal.name(), signal.up()));
    }

    private static ControlSettings withRoom(ControlSettings settings) {
        RouterConfig engine = settings.engine();
        return settings.toBuilder()
                .engine(engine.toBuilder()
                        .labels(LABEL_SPACE)
                        .prefixes(Math.max(engine.prefixes(), ROOM_FOR_PREFIXES))
                        .build())
                .build();
    }
}
