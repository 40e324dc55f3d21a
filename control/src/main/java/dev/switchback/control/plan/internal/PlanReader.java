package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.json.JsonValue;
import dev.switchback.control.internal.json.Versions;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Rejection;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.ServicePrefixes;
import dev.switchback.control.plan.Unprotected;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Reads a plan file's outermost object, and checks the plan whole. */
public final class PlanReader {
    private static final List<String> ORIGIN = List.of("scheme", "options", "figures", "assumptions");
    private static final List<String> DEMAND = List.of("source", "target", "rate", "class");
    private static final List<String> SCENARIO = List.of("name", "weight", "links", "nodes", "members");
    private static final List<String> MEMBER = List.of("link", "number");
    private static final List<String> UNPROTECTED = List.of("scenario", "demands", "reason");
    private static final List<String> REJECTED = List.of("demand", "reason");
    private static final List<String> SERVICES = List.of("node", "prefixes");
    private static final String HAND_WRITTEN = "manual";

    private final EntryLines lines;
    private final NetworkReader network = new NetworkReader();
    private final Map<Integer, RouterTables> routers = new TreeMap<>();
    private final Map<Integer, EntryLines> routerLines = new HashMap<>();
    private Plan.Origin origin = new Plan.Origin(HAND_WRITTEN, Map.of(), Map.of(), List.of());
    private List<Demand> demands = List.of();
    private List<Scenario> scenarios = List.of(new Scenario("intact", 1, List.of(), List.of()));
    private List<Unprotected> unprotected = List.of();
    private List<Rejection> rejected = List.of();
    private List<ServicePrefixes> services = List.of();

    private PlanReader(JsonValue root) {
        lines = new EntryLines(root);
    }

    /** The plan that a document holds. */
    public static Plan read(JsonValue root) {
        return new PlanReader(root).plan(root);
    }

    /** The fault of a document that is no plan, or of another version. It reads no further than it must. */
    public static Optional<InputException> headingFault(JsonValue root) {
        JsonValue first = root.seek(List.of("format", "version"));
        JsonValue version = first == null || first.key().equals("version") ? first : root.seek(List.of("version"));
        if (version == null) {
            return first == null ? Optional.of(notAPlan(root)) : Optional.empty();
        }
        try {
            Versions.check(version, "plan", PlanWriter.VERSION);
            return Optional.empty();
        } catch (InputException e) {
            return Optional.of(e);
        }
    }

    private Plan plan(JsonValue root) {
        JsonSections sections = new JsonSections()
                .optional("$schema", JsonValue::text)
                .required("format", PlanReader::format)
                .required("version", value -> Versions.check(value, "plan", PlanWriter.VERSION))
                .optional("origin", value -> origin = origin(value));
        network.declare(sections, lines);
        sections.optional("demands", value -> demands = entries(value, this::demand), "nodes")
                .optional("scenarios", value -> scenarios = scenarios(value), "nodes", "links")
                .optional("unprotected", value -> unprotected = entries(value, PlanReader::unprotected))
                .optional("rejected", value -> rejected = entries(value, PlanReader::rejection))
                .optional("services", value -> services = entries(value, this::services), "nodes")
                .required("routers", value -> value.each(this::router), "nodes", "links")
                .read(root);
        Network whole = network.network();
        for (int node = 0; node < whole.nodes().size(); node++) {
            if (!routers.containsKey(node)) {
                throw root.fault(
                        "the node " + Spelling.quote(whole.nodeName(node)) + " has no router", "Add one to 'routers'");
            }
        }
        Plan plan = new Plan(
                origin, whole, demands, scenarios, unprotected, rejected, List.copyOf(routers.values()), services);
        PlanCheck.check(plan, lines, routerLines);
        return plan;
    }

    private <T> List<T> entries(JsonValue section, Function<JsonValue, T> reader) {
        return section.list(lines.noting(section.key(), reader));
    }

    private static void format(JsonValue format) {
        if (!format.is(PlanWriter.FORMAT)) {
            throw notAPlan(format);
        }
    }

    private static InputException notAPlan(JsonValue place) {
        return place.fault(
                "is not a plan: it lacks \"format\": \"" + PlanWriter.FORMAT + "\"", "Make one with 'switchback plan'");
    }

    private static Plan.Origin origin(JsonValue origin) {
        Map<String, String> options = new HashMap<>();
        Map<String, Object> figures = new LinkedHashMap<>();
        JsonValue givenOptions = origin.only(ORIGIN).find("options");
        if (givenOptions != null) {
            givenOptions.eachMember(option -> options.put(option.key(), option.name()));
        }
        JsonValue givenFigures = origin.find("figures");
        if (givenFigures != null) {
            givenFigures.eachMember(figure -> figures.put(figure.key(), figure.plain()));
        }
        return new Plan.Origin(
                origin.get("scheme", JsonValue::text, HAND_WRITTEN),
                options,
                figures,
                origin.list("assumptions", JsonValue::text));
    }

    private Demand demand(JsonValue demand) {
        return new Demand(
                network.nodeNames.find(demand.only(DEMAND).get("source")),
                network.nodeNames.find(demand.get("target")),
                demand.get("rate").rateBps(),
                demand.get("class", JsonValue::integer, 0));
    }

    private List<Scenario> scenarios(JsonValue section) {
        List<Scenario> read = entries(
                section,
                scenario -> new Scenario(
                        scenario.only(SCENARIO).get("name").name(),
                        scenario.get("weight", JsonValue::number, Double.NaN),
                        scenario.list("links", network.linkIds::find),
                        scenario.list("nodes", network.nodeNames::find),
                        scenario.list(
                                "members",
                                member -> new Scenario.Member(
                                        network.linkIds.find(member.only(MEMBER).get("link")),
                                        member.get("number", JsonValue::integer, 1)))));
        double given = read.stream()
                .mapToDouble(Scenario::weight)
                .filter(weight -> !Double.isNaN(weight))
                .sum();
        long unweighted = read.stream()
                .filter(scenario -> Double.isNaN(scenario.weight()))
                .count();
        return read.stream()
                .map(scenario -> Double.isNaN(scenario.weight())
                        ? scenario.named(scenario.name(), Math.max(0, 1 - given) / unweighted)
                        : scenario)
                .toList();
    }

    private static Unprotected unprotected(JsonValue entry) {
        return new Unprotected(
                entry.only(UNPROTECTED).get("scenario").integer(),
                entry.get("demands").list(JsonValue::integer),
                entry.get("reason", JsonValue::text, ""));
    }

    private ServicePrefixes services(JsonValue entry) {
        return new ServicePrefixes(
                network.nodeNames.find(entry.only(SERVICES).get("node")),
                entry.get("prefixes").list(JsonValue::text));
    }

    private static Rejection rejection(JsonValue entry) {
        return new Rejection(entry.only(REJECTED).get("demand").integer(), entry.get("reason", JsonValue::text, ""));
    }

    private void router(JsonValue router) {
        List<Integer> node = new ArrayList<>();
        RouterReader reader = new RouterReader(router, network.linkIds::find);
        RouterTables tables = reader.read(
                router, new JsonSections().required("node", name -> node.add(network.nodeNames.find(name))));
        if (routers.put(node.get(0), tables) != null) {
            throw router.fault("a second router is for the same node", "Keep one");
        }
        routerLines.put(node.get(0), reader.lines);
    }
}
