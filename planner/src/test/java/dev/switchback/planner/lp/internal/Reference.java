package dev.switchback.planner.lp.internal;

import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;

/** A REPETITA network of the public data, and the answers that were computed for it apart from this project. */
public final class Reference {
    private Reference() {}

    /** The network with its own demands, under every single cut. */
    public static Problem problem(String name) {
        String stem = "topologies/repetita/" + name;
        return NetworkFiles.of(Needs.data(stem + ".graph"))
                .demands(Needs.data(stem + (name.startsWith("synth") ? ".demands" : ".0000.demands")))
                .read()
                .problem("links");
    }

    public static double value(String name, String column) {
        try (Stream<String> lines = Files.lines(Needs.data("reference.tsv"))) {
            List<List<String>> rows =
                    lines.map(line -> List.of(line.split("\t"))).toList();
            List<String> row = rows.stream()
                    .filter(cells -> cells.get(0).equals(name))
                    .findFirst()
                    .orElseThrow();
            return Double.parseDouble(row.get(rows.get(0).indexOf(column)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
