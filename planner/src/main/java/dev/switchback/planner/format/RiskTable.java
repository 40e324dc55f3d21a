package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.failure.Target;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a typed table in which each row is a link's membership in a risk group. */
final class RiskTable {
    private static final Column RISK = Column.required(
            "risk", "srlg", "risk group", "group", "shared risk group", "srg", "conduit", "duct", "name");
    private static final Column LINK = Column.required("link", "link id", "member", "edge", "circuit", "links");
    private static final Column PROBABILITY =
            Column.optional("probability", "prob", "p", "risk probability", "failure probability", "likelihood");
    private static final Column CONDITIONAL = Column.optional(
            "conditional_probability", "conditional", "conditional prob", "cond prob", "cond probability");

    private final String name;
    private final Map<Integer, Risk.Member> members = new LinkedHashMap<>();
    private @Nullable Double probability;

    private RiskTable(String name) {
        this.name = name;
    }

    /** The network with the file's risk groups. */
    static Network addTo(Network network, Path file, ReadingNotes notes) {
        SourceText source = SourceText.read(file);
        Table table = Table.of(source, RISK, LINK, PROBABILITY, CONDITIONAL);
        table.warnings().forEach(notes::warn);
        Map<String, RiskTable> groups = new LinkedHashMap<>();
        int rows = 0;
        for (TableRow row : table) {
            source.limit(row.line(), ++rows, Limits.RISK_MEMBERS, "members of risk groups");
            String name = row.text(RISK);
            groups.computeIfAbsent(Spelling.fold(name), unused -> new RiskTable(name))
                    .add(network, row);
            source.limit(row.line(), groups.size(), Limits.LINKS, "risk groups");
        }
        if (groups.isEmpty()) {
            notes.warn(source, 0, "lists no risk group");
        }
        List<Risk> risks = groups.values().stream()
                .map(group -> new Risk(group.name, group.probability, List.copyOf(group.members.values())))
                .toList();
        return new Network(network.nodes(), network.links(), risks);
    }

    private void add(Network network, TableRow row) {
        Target target = row.parse(
                LINK, text -> Target.parse(network, text.contains(":") || text.contains("=") ? text : "link=" + text));
        if (row.has(PROBABILITY)) {
            double given = row.fraction(PROBABILITY);
            if (probability != null && probability != given) {
                throw row.error(
                        "the risk " + Spelling.quote(name) + " has two probabilities",
                        "Give one per risk; a link's own goes in the column conditional_probability");
            }
            probability = given;
        }
        double conditional = row.has(CONDITIONAL) ? row.fraction(CONDITIONAL) : 1;
        if (target.arc() < 0) {
            throw row.error(Spelling.quote(target.name()) + " is not a link", "Write A:B or link=ID, one to a row");
        }
        Risk.Member member = new Risk.Member(Network.linkOf(target.arc()), conditional);
        if (!members.computeIfAbsent(member.link(), unused -> member).equals(member)) {
            throw row.error(
                    target.name() + " is in the risk " + Spelling.quote(name) + " twice, with two probabilities",
                    "Remove one row");
        }
    }
}
