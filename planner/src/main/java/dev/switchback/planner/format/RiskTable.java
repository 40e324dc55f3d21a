package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.internal.csv.SourceText;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.failure.Target;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a typed table in which each row is a link's membership in a risk group. */
final class RiskTable {
    private static final Column RISK = Column.required(
            "risk", "srlg", "risk group", "group", "shared risk group", "srg", "conduit", "duct", "name");
    private static final Column LINK =
            Column.required("link", "link id", "member", "edge", "circuit", "links", "circuits", "members", "ckt");
    private static final Column PROBABILITY =
            Column.optional("probability", "prob", "p", "risk probability", "failure probability", "likelihood");
    private static final Column CONDITIONAL = Column.optional(
            "conditional_probability", "conditional", "conditional prob", "cond prob", "cond probability");

    static final List<Column> COLUMNS = List.of(RISK, LINK, PROBABILITY, CONDITIONAL);

    private final String name;
    private final Set<Integer> listed = new HashSet<>();
    private final Map<Integer, Risk.Member> members = new LinkedHashMap<>();
    private @Nullable Double probability;

    private RiskTable(String name) {
        this.name = name;
    }

    static boolean fits(SourceText source) {
        return Table.find(source, RISK, LINK)
                .filter(table -> !table.heading(RISK).key().equals("name"))
                .isPresent();
    }

    /** The network with a table's risk groups, which extend its own of the same names. */
    static Network addTo(Network network, SourceText source, NetworkDraft draft) {
        Table table = Table.of(source, COLUMNS.toArray(Column[]::new));
        table.warnings().forEach(draft.notes()::warn);
        Map<String, RiskTable> groups = new LinkedHashMap<>();
        for (Risk risk : network.risks()) {
            RiskTable group = new RiskTable(risk.name());
            risk.members().forEach(member -> group.members.put(member.link(), member));
            groups.put(Spelling.fold(risk.name()), group);
        }
        Set<String> leftOut = draft.linksOutOfService();
        int rows = 0;
        for (TableRow row : table) {
            String name = row.text(RISK);
            List<Target> targets = row.parse(LINK, cell -> targets(network, cell, leftOut));
            rows += Math.max(1, targets.size());
            source.limit(row.line(), rows, Limits.RISK_MEMBERS, "members of risk groups");
            targets.forEach(target -> groups.computeIfAbsent(Spelling.fold(name), unused -> new RiskTable(name))
                    .add(target, row));
            source.limit(row.line(), groups.size(), Limits.LINKS, "risk groups");
        }
        if (rows == 0) {
            draft.notes().warn(source, 0, "lists no risk group");
        }
        List<Risk> risks = groups.values().stream()
                .map(group -> new Risk(group.name, group.probability, List.copyOf(group.members.values())))
                .toList();
        return new Network(network.nodes(), network.links(), risks);
    }

    /** The link that a cell names, or the several that it lists. Those out of service are in no group. */
    private static List<Target> targets(Network network, String cell, Set<String> leftOut) {
        try {
            return List.of(Target.parse(network, cell.contains(":") || cell.contains("=") ? cell : "link=" + cell));
        } catch (InputException unknown) {
            List<String> names = LinkCells.names(cell);
            if (names.size() > 1) {
                return names.stream()
                        .flatMap(name -> targets(network, name, leftOut).stream())
                        .toList();
            }
            if (leftOut.contains(Spelling.fold(cell).replaceFirst("^link=", ""))) {
                return List.of();
            }
            throw unknown;
        }
    }

    private void add(Target target, TableRow row) {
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
        if (target.arc() < 0 || target.member() > 0) {
            throw row.error(Spelling.quote(target.name()) + " is not a link", "Write A:B or link=ID, one to a row");
        }
        Risk.Member member = new Risk.Member(Network.linkOf(target.arc()), conditional);
        Risk.Member earlier = members.put(member.link(), member);
        if (!listed.add(member.link()) && !member.equals(earlier)) {
            throw row.error(
                    target.name() + " is in the risk " + Spelling.quote(name) + " twice, with two probabilities",
                    "Remove one row");
        }
    }
}
