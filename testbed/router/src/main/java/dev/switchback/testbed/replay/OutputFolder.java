package dev.switchback.testbed.replay;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.switchback.control.internal.io.PendingFile;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.forwarding.Explanation;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.capture.PcapWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The folder that a replay fills. Every port gets a capture, even an empty one, so that none is left from an earlier run. */
final class OutputFolder implements AutoCloseable {
    static final String VERDICTS = "verdicts.jsonl";

    private final ObjectMapper json = JsonMappers.CAMEL_CASE;
    private final Path folder;
    private final List<String> portNames;
    private final boolean nanosecondClock;
    private final Map<Integer, PcapWriter> captures = new TreeMap<>();
    private final PendingFile verdicts;

    OutputFolder(Path folder, List<String> portNames, boolean nanosecondClock) {
        this.folder = folder;
        this.portNames = portNames;
        this.nanosecondClock = nanosecondClock;
        verdicts = new PendingFile(folder.resolve(VERDICTS));
    }

    /**
     * @param groups the places in the router's tables of the groups that chose
     * @param offload the offload that explains the frame's fate, if one does
     */
    void write(
            long index,
            MergedCaptures.Arrival arrival,
            long timeNs,
            FrameOutcome outcome,
            List<Integer> groups,
            @Nullable String offload) {
        outcome.sent().forEach(sent -> capture(sent.port()).write(sent.frame()));
        boolean forwarded = outcome.verdict() == Verdict.FORWARDED;
        ObjectNode line = json.createObjectNode()
                .put("index", index)
                .put("time_ns", timeNs)
                .put("in_port", portNames.get(arrival.port()))
                .put("in_frame", arrival.number())
                .put("verdict", outcome.verdict().name().toLowerCase(Locale.ROOT));
        if (forwarded) {
            line.put("port", portNames.get(outcome.sent().get(0).port()));
        } else if (outcome.dropReason() != null) {
            line.put("reason", outcome.dropReason());
        }
        if (outcome.darkPort() != FrameOutcome.NO_PORT) {
            line.put("lost_on", portNames.get(outcome.darkPort()));
        }
        if (offload != null) {
            line.put("cause", offload);
        }
        Explanation explanation = outcome.explanation();
        if (explanation != null && (forwarded || explanation.hash().isPresent())) {
            explain(line, explanation, groups, portNames);
        }
        if (outcome.sent().size() > (forwarded ? 1 : 0)) {
            ArrayNode extra = line.putArray("also_sent");
            outcome.sent().stream().skip(forwarded ? 1 : 0).forEach(sent -> extra.add(portNames.get(sent.port())));
        }
        if (arrival.frame().snapped()) {
            line.put("snapped", true);
        }
        verdicts.write(line + "\n");
    }

    /** Renames nothing until all is on the disk, so a disk that fills leaves no mix of two runs. */
    void commit() {
        IntStream.range(0, portNames.size()).forEach(port -> capture(port).finish());
        verdicts.finish();
        captures.values().forEach(PcapWriter::commit);
        verdicts.commit();
    }

    static void explain(ObjectNode line, Explanation explanation, List<Integer> groups, List<String> portNames) {
        List<Explanation.Choice> choices = explanation.choices();
        OptionalInt hash = explanation.hash();
        line.put("hash", hash.isPresent() ? (Long) Integer.toUnsignedLong(hash.getAsInt()) : null);
        line.put("leg", choices.isEmpty() ? 0 : choices.get(0).leg());
        ArrayNode others = line.putArray("other_ports");
        explanation.otherPorts().forEach(port -> others.add(portNames.get(port)));
        for (int i = 0; i < choices.size(); i++) {
            line.withArrayProperty("choices")
                    .addObject()
                    .put("group", groups.get(i))
                    .put("bucket", choices.get(i).bucket())
                    .put("leg", choices.get(i).leg())
                    .put("bypass", choices.get(i).bypass());
        }
    }

    private PcapWriter capture(int port) {
        return captures.computeIfAbsent(
                port,
                unused -> new PcapWriter(
                        PortCapture.in(folder, portNames.get(port)).file(), nanosecondClock));
    }

    @Override
    public void close() {
        captures.values().forEach(PcapWriter::close);
        verdicts.close();
    }
}
