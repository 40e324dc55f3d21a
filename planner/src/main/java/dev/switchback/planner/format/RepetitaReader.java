package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Network;

/** Reads REPETITA's graphs and demands: counted sections of rows, with nodes by row number and rates in kbit/s. */
final class RepetitaReader {
    private static final double KBPS = 1e3;

    private RepetitaReader() {}

    static void readNetwork(NetworkDraft draft) {
        FieldScanner words = new FieldScanner(draft.source());
        draft.directed(true);
        words.next();
        section(
                words,
                "NODES",
                "label x y",
                Limits.NODES,
                () -> draft.declare(
                        words.line(),
                        Integer.toString(draft.places().size()),
                        words.get(0),
                        FieldScanner.coordinate(words.get(2)),
                        FieldScanner.coordinate(words.get(1))));
        int nodes = draft.places().size();
        // The delay column is ms only in the files that have no map; the others derive it from distance, in no unit.
        boolean delayIsMs = draft.places().stream().allMatch(place -> place.location == null);
        boolean unitGiven = !draft.delayUnit().isEmpty();
        if (!delayIsMs && !unitGiven) {
            draft.notes().assume("REPETITA's delay column is ignored, since the nodes have coordinates");
        }
        section(words, "EDGES", "label src dest weight bw delay", 2 * Limits.LINKS, () -> {
            DraftLink arc = draft.edge(words.line(), node(words, 1, nodes), node(words, 2, nodes));
            arc.id = words.get(0);
            arc.weight = words.number(3);
            arc.capacityBps = words.number(4) * KBPS;
            if (unitGiven) {
                arc.delayMs =
                        draft.source().at(words.line(), () -> Amounts.timeNs(words.get(5), draft.delayUnit())) / 1e6;
            } else if (delayIsMs) {
                arc.delayMs = words.number(5);
            }
        });
        if (delayIsMs && !unitGiven) {
            noteDelayUnit(draft);
        }
        if (words.startsWith("DEMANDS")) {
            draft.ownDemands(series -> matrices(draft.source(), words, nodes, series));
        } else if (words.size() > 0) {
            throw words.error("the file goes on after its edges", "Remove the rest");
        }
    }

    private static void noteDelayUnit(NetworkDraft draft) {
        draft.notes().remark("delay: REPETITA's column has no unit, and is read as ms; --delay-unit gives another");
        double[] delays = draft.edges().stream()
                .mapToDouble(arc -> arc.delayMs)
                .distinct()
                .limit(2)
                .toArray();
        if (delays.length == 1) {
            draft.notes()
                    .warn(
                            draft.source(),
                            0,
                            "every link has the delay " + Units.show(delays[0])
                                    + ", which looks like a filler, and is read as ms; --delay-unit us reads it as microseconds");
        }
    }

    static void readDemands(SourceText source, Network network, DemandSeries series) {
        FieldScanner words = new FieldScanner(source);
        words.next();
        matrices(source, words, network.nodes().size(), series);
    }

    private static void matrices(SourceText source, FieldScanner words, int nodes, DemandSeries series) {
        while (words.size() > 0) {
            DemandSeries.Matrix matrix = series.start(source);
            section(
                    words,
                    "DEMANDS",
                    "label src dest bw",
                    Limits.DEMANDS,
                    () -> matrix.add(
                            words.line(), node(words, 1, nodes), node(words, 2, nodes), words.number(3) * KBPS));
        }
    }

    private static int node(FieldScanner words, int field, int nodes) {
        return words.index(field, nodes, "the number of one of the network's " + nodes + " nodes");
    }

    /** Reads a section from its heading, and stops on the next heading or at the end. */
    private static void section(FieldScanner words, String name, String layout, int limit, Runnable row) {
        if (!words.startsWith(name) || words.size() != 2) {
            throw words.error("the line '" + name + " <count>' is missing", "Check that the file is whole");
        }
        int declared = words.index(1, limit + 1, "a count within the limit");
        long heading = words.line();
        int rows = 0;
        while (words.next() && !isHeading(words)) {
            if (rows > 0 || !words.startsWith("label") || words.size() < 2 || Amounts.isBare(words.get(1))) {
                words.expect(layout);
                row.run();
                rows++;
            }
        }
        if (rows != declared) {
            throw words.error(
                    "line " + heading + " announces " + declared + " " + Spelling.fold(name) + ", but " + rows
                            + " follow",
                    "Check that the file is whole, or mend the count");
        }
    }

    private static boolean isHeading(FieldScanner words) {
        return words.size() == 2 && (words.startsWith("EDGES") || words.startsWith("DEMANDS"));
    }
}
