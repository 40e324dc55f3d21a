package dev.switchback.planner.failure;

import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a table in which each row is one thing that is down in a scenario. */
final class ScenarioFile {
    private static final Column SCENARIO = Column.required("scenario", "name", "case", "state", "event", "id");
    private static final Column TARGET =
            Column.required("target", "link", "down", "failure", "fail", "failed", "element", "component");
    private static final Column WEIGHT = Column.optional("weight", "probability", "prob", "likelihood", "share");
    private static final Set<String> NOTHING = Set.of("none", "nothing", Scenarios.INTACT);

    private final String name;
    private final List<Target> targets = new ArrayList<>();
    private @Nullable Double weight;

    private ScenarioFile(String name) {
        this.name = name;
    }

    static void read(Network network, Path file, ScenarioSet into) {
        Map<String, ScenarioFile> byName = new LinkedHashMap<>();
        for (TableRow row : Table.read(file, SCENARIO, TARGET, WEIGHT)) {
            String name = row.text(SCENARIO);
            int known = byName.size();
            ScenarioFile scenario = byName.computeIfAbsent(Spelling.fold(name), unused -> new ScenarioFile(name));
            int links = scenario.add(network, row);
            into.reserve(file + ":" + row.line() + ": this row", byName.size() - known, links + 1);
        }
        if (byName.isEmpty()) {
            throw new InputException(file, 0, "lists no scenario", "Add rows under the header");
        }
        byName.values().forEach(scenario -> scenario.addTo(into));
    }

    /** Returns the number of links that the row takes down. */
    private int add(Network network, TableRow row) {
        if (row.has(WEIGHT)) {
            double given = row.number(WEIGHT);
            if (weight != null && weight != given) {
                throw row.error(
                        "the scenario " + Spelling.quote(name) + " has two weights",
                        "Give the same on each of its rows, or give it once");
            }
            weight = given;
        }
        if (NOTHING.contains(Spelling.fold(row.has(TARGET) ? row.text(TARGET) : name))) {
            return 0;
        }
        Target target = row.parse(TARGET, text -> Target.parse(network, text));
        targets.add(target);
        return target.links().size();
    }

    private void addTo(ScenarioSet into) {
        Scenario down = Scenarios.of(targets);
        if (!targets.isEmpty()) {
            into.addWeighed(down.named(name + ": " + down.name(), weight == null ? 1 : weight));
        } else if (weight != null) {
            into.weighIntact(weight);
        }
    }
}
