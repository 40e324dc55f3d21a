package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.SourceText;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads Rocketfuel's lines of "from to value". Only a file's name says what its values are: latencies in ms if it holds
 * "latencies", and weights otherwise. The other file of the pair is read too, if it lies beside this one.
 */
final class RocketfuelReader {
    private static final String WEIGHTS = "weights";
    private static final String LATENCIES = "latencies";
    private static final String LAYOUT = "from to value";

    private RocketfuelReader() {}

    static boolean fits(SourceText source) {
        FieldScanner words = new FieldScanner(source);
        return words.next()
                && words.size() == 3
                && Amounts.isBare(words.get(2))
                && !words.get(1).matches(".*[,;]");
    }

    static void readNetwork(NetworkDraft draft) {
        String name = String.valueOf(draft.source().file().getFileName());
        boolean latencies = name.contains(LATENCIES);
        Map<List<String>, Deque<DraftLink>> arcsByEnds = new HashMap<>();
        draft.directed(true);
        for (FieldScanner words = new FieldScanner(draft.source()); words.next(); ) {
            words.expect(LAYOUT);
            long line = words.line();
            DraftLink arc = draft.edge(line, draft.mention(line, words.get(0)), draft.mention(line, words.get(1)));
            set(arc, latencies, words.number(2));
            arcsByEnds
                    .computeIfAbsent(words.all().subList(0, 2), unused -> new ArrayDeque<>(1))
                    .add(arc);
        }
        if (!latencies && !name.contains(WEIGHTS)) {
            draft.notes().assume("with no header, the third number of each line is a weight, as in Rocketfuel's files");
            return;
        }
        String other = (latencies ? name.replace(LATENCIES, WEIGHTS) : name.replace(WEIGHTS, LATENCIES))
                .replaceFirst("\\.gz$", "");
        Stream.of(other, other + ".gz")
                .map(draft.source().file()::resolveSibling)
                .filter(Files::isRegularFile)
                .findFirst()
                .ifPresent(file -> addOther(SourceText.read(file), !latencies, arcsByEnds, draft.notes()));
    }

    private static void addOther(
            SourceText source, boolean latencies, Map<List<String>, Deque<DraftLink>> arcsByEnds, ReadingNotes notes) {
        notes.assume("the " + (latencies ? "delays" : WEIGHTS) + " are those of "
                + source.file().getFileName() + ", which lies beside the network");
        for (FieldScanner words = new FieldScanner(source); words.next(); ) {
            words.expect(LAYOUT);
            Deque<DraftLink> arcs = arcsByEnds.get(words.all().subList(0, 2));
            if (arcs == null || arcs.isEmpty()) {
                notes.warn(source, words.line(), "ignored a link that the network does not have");
            } else {
                set(arcs.remove(), latencies, words.number(2));
            }
        }
    }

    private static void set(DraftLink arc, boolean latency, double value) {
        if (latency) {
            arc.delayMs = value;
        } else {
            arc.weight = value;
        }
    }
}
