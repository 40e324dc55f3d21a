package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.plan.Network;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the files of Yin Zhang's Abilene measurements: a list of arcs, and matrices of one line each. */
final class AbileneReader {
    private static final Pattern COUNTS = Pattern.compile("(?i)node_num: ?(\\d{1,9}) edge_num: ?(\\d{1,9})");

    /** The matrices count hundreds of bytes per five minutes. */
    private static final double UNIT_BPS = 100 * 8 / 300.0;

    /** The original layout follows each measurement with four estimates. */
    private static final int WITH_ESTIMATES = 5;

    private AbileneReader() {}

    static void readNetwork(NetworkDraft draft) {
        FieldScanner words = new FieldScanner(draft.source());
        words.next();
        Matcher counts = COUNTS.matcher(String.join(" ", words.all()));
        if (!counts.matches()) {
            throw words.error("the counts are malformed", "Write them as: Node_num: 12 Edge_num: 30");
        }
        int nodes = Integer.parseInt(counts.group(1));
        for (int node = 0; node < nodes; node++) {
            draft.mention(words.line(), Integer.toString(node));
        }
        draft.directed(true);
        while (words.next()) {
            if (!words.startsWith("Link_index")) {
                words.expect("index source destination weight capacity");
                DraftLink arc =
                        draft.edge(words.line(), words.index(1, nodes, "a node"), words.index(2, nodes, "a node"));
                arc.id = words.get(0);
                arc.weight = words.number(3);
                arc.capacityBps = words.number(4) * 1e3;
            }
        }
        if (draft.edges().size() != Integer.parseInt(counts.group(2))) {
            throw words.error(
                    "the file announces " + counts.group(2) + " edges, but has "
                            + draft.edges().size(),
                    "Check that it is whole, or mend the count");
        }
    }

    /** Whether the first line is numbers alone, and more of them than a row of names or rates would hold. */
    static boolean holdsMatrices(SourceText source, Network network) {
        FieldScanner words = new FieldScanner(source);
        return words.next()
                && words.size() > network.nodes().size() + 1
                && words.all().stream().allMatch(Amounts::isBare);
    }

    static void readDemands(SourceText source, Network network, DemandSeries series, ReadingNotes notes) {
        int nodes = network.nodes().size();
        int pairs = nodes * nodes;
        FieldScanner words = new FieldScanner(source);
        while (words.next()) {
            if (words.size() != pairs && words.size() != (long) WITH_ESTIMATES * pairs) {
                throw words.error(
                        "the line has " + words.size() + " numbers, but a matrix of " + nodes + " nodes has " + pairs,
                        "Check that the file is whole, and give the network that it was measured on");
            }
            int stride = words.size() / pairs;
            DemandSeries.Matrix matrix = series.start(source);
            for (int pair = 0; pair < pairs; pair++) {
                matrix.add(words.line(), pair / nodes, pair % nodes, words.number(pair * stride) * UNIT_BPS);
            }
        }
        notes.assume("demands: in Abilene's unit of 100 bytes per 5 minutes, and in the order of the network's nodes");
    }
}
