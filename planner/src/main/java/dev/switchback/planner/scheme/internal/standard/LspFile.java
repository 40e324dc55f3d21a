package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.SchemeOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the primary paths that an operator already has. */
final class LspFile {
    static final SchemeOption OPTION = new SchemeOption(
            "lsps", "FILE", "Primary paths to protect, in a table whose path column joins node names with >.");

    private static final Column PATH = Column.required("path", "explicit path", "explicit route", "ero", "route");
    private static final Pattern JOINT = Pattern.compile(">");

    private LspFile() {}

    /** The distinct paths, in the file's order. Columns other than the path, such as an LSP's name, are passed over. */
    static List<ArcPath> read(Path file, Network network) {
        Set<ArcPath> paths = new LinkedHashSet<>();
        long hops = 0;
        for (TableRow row : Table.read(file, PATH)) {
            ArcPath path = row.parse(PATH, text -> path(text, network));
            hops += paths.add(path) ? path.hops() : 0;
            if (hops > Limits.LSP_HOPS) {
                throw Limits.exceeded(Limits.LSP_HOPS, "hops in all LSPs").at(file, row.line());
            }
        }
        if (paths.isEmpty()) {
            throw new InputException(file, 0, "the file has no LSP", "Give one path to a row, as in A>B>C");
        }
        return List.copyOf(paths);
    }

    private static ArcPath path(String text, Network network) {
        List<String> names = Arrays.stream(JOINT.split(text.replace("->", ">"), -1))
                .map(String::strip)
                .toList();
        if (names.size() < 2 || names.contains("")) {
            throw new InputException(
                    Spelling.quote(text) + " is not a path", "Join two node names or more with >, as in A>B>C");
        }
        int source = network.findNode(names.get(0));
        Set<Integer> met = new HashSet<>(Set.of(source));
        List<Integer> arcs = new ArrayList<>();
        int at = source;
        for (String name : names.subList(1, names.size())) {
            int next = network.findNode(name);
            if (!met.add(next)) {
                throw new InputException(
                        "the path meets " + network.nodeName(next) + " twice", "Take the loop out of it");
            }
            if (at != source && !network.carriesTransit(at)) {
                throw new InputException(
                        "the path passes through " + network.nodeName(at) + ", which carries no transit",
                        "Lead it another way");
            }
            arcs.add(lightestArc(network, at, next));
            at = next;
        }
        return new ArcPath(network, source, arcs);
    }

    private static int lightestArc(Network network, int from, int to) {
        return IntStream.range(0, network.degree(from))
                .mapToObj(i -> network.arcOut(from, i))
                .filter(arc -> network.to(arc) == to)
                .min(Comparator.comparingDouble(arc -> network.arc(arc).weight()))
                .orElseThrow(() -> new InputException(
                        "no link joins " + network.nodeName(from) + " and " + network.nodeName(to),
                        "Name every router on the path"));
    }
}
