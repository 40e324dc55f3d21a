package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Amounts;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.text.Spelling;
import java.util.Arrays;
import java.util.Collections;

/** Parses SNDlib's native format, one entry to a line, into the elements that its XML format would have. */
final class SndlibParser {
    private static final int DEMAND_FIELDS = 7;
    private static final int ROUTING_COST = 7;

    private final FieldScanner words;
    private final DocumentElement.Builder tree;

    private SndlibParser(SourceText source) {
        String spaced = source.text().replaceAll("#.*+", "").replace("(", " ( ").replace(")", " ) ");
        words = new FieldScanner(new SourceText(source.file(), spaced));
        tree = new DocumentElement.Builder(source);
    }

    static DocumentElement parse(SourceText source) {
        SndlibParser parser = new SndlibParser(source);
        while (parser.words.next()) {
            if (!parser.words.get(0).startsWith("?")) {
                parser.section();
            }
        }
        return parser.tree.root();
    }

    private void section() {
        if (words.size() < 2 || !words.get(1).equals("(")) {
            throw words.error(
                    "a section should start here", "Write NODES (, LINKS ( or DEMANDS ( on a line of its own");
        }
        switch (Spelling.fold(words.get(0))) {
            case "meta" -> entries(this::meta, "meta");
            case "nodes" -> entries(this::node, "networkStructure", "nodes");
            case "links" -> entries(this::link, "networkStructure", "links");
            case "demands" -> entries(this::demand, "demands");
            default -> {
                tree.leaf("unread", line(), words.get(0));
                entries(() -> {});
            }
        }
    }

    private void entries(Runnable entry, String... path) {
        String name = words.get(0);
        if (path.length > 0 && words.size() > 2 && !words.get(2).equals(")")) {
            throw words.error("an entry shares the line of " + name + " (", "Give each entry a line of its own");
        }
        Arrays.stream(path).forEach(step -> tree.open(step, line()));
        for (int depth = balance(); depth > 0; depth += balance()) {
            if (!words.next()) {
                throw words.error(
                        "the section " + Spelling.quote(name) + " never closes", "Check that the file is whole");
            }
            if (!words.startsWith(")")) {
                entry.run();
            }
        }
        Arrays.stream(path).forEach(step -> tree.close(""));
    }

    private int balance() {
        return Collections.frequency(words.all(), "(") - Collections.frequency(words.all(), ")");
    }

    private void meta() {
        String[] setting = String.join("", words.all()).split("=", 2);
        tree.leaf(setting[0], line(), setting.length > 1 ? setting[1] : "");
    }

    private void node() {
        boolean bare = words.size() == 1
                || (words.size() == 3 && balance() == 0 && words.get(1).equals("("));
        open("node", bare ? 0 : 5, "id ( longitude latitude )");
        if (!bare) {
            tree.open("coordinates", line());
            tree.leaf("x", line(), words.get(2));
            tree.leaf("y", line(), words.get(3));
            tree.close("");
        }
        tree.close("");
    }

    private void link() {
        open("link", 5, "id ( source target ) installed_capacity installed_cost routing_cost setup_cost ( modules )");
        ends();
        if (words.size() > 5 && !words.get(5).equals("(")) {
            tree.open("preInstalledModule", line());
            tree.leaf("capacity", line(), words.get(5));
            tree.close("");
        }
        if (words.size() > ROUTING_COST && Amounts.isBare(words.get(ROUTING_COST)) && words.number(ROUTING_COST) > 0) {
            tree.leaf("routingCost", line(), words.get(ROUTING_COST));
        }
        if (words.all().lastIndexOf("(") > 1 && words.all().lastIndexOf("(") < words.size() - 2) {
            tree.leaf("additionalModules", line(), "");
        }
        tree.close("");
    }

    private void demand() {
        open("demand", DEMAND_FIELDS, "id ( source target ) routing_unit value max_path_length");
        ends();
        tree.leaf("demandValue", line(), words.get(DEMAND_FIELDS - 1));
        tree.close("");
    }

    /** Opens an entry that has at least so many fields, the first pair of them in parentheses. */
    private void open(String kind, int fields, String layout) {
        if (fields > 0
                && (words.size() < fields
                        || !words.get(1).equals("(")
                        || !words.get(4).equals(")"))) {
            throw words.error("this is not a " + kind, "Write it as: " + layout);
        }
        tree.open(kind, line());
        tree.leaf("id", line(), words.get(0));
    }

    private void ends() {
        tree.leaf("source", line(), words.get(2));
        tree.leaf("target", line(), words.get(3));
    }

    private int line() {
        return (int) words.line();
    }
}
