package dev.switchback.planner.format;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One database's systems, with each neighbour's name resolved, and the checks that the listing is whole. */
final class IsisGraph {
    private static final Pattern SYSTEM_ID = Pattern.compile(IsisListing.SYSTEM_ID);
    private static final String AGAIN =
            "Turn paging off (terminal length 0, or | no-more), and list the whole database again";

    /** A wrong guess of the system IDs breaks most adjacencies; a database in flux has a few one-way ones. */
    private static final int MAX_ONE_WAY_PERCENT = 20;

    private final NetworkDraft draft;
    private final IsisListing.Database database;
    private final Map<String, List<IsisSystem>> routersByName = new HashMap<>();
    private final Map<IsisSystem, Map<Integer, IsisSystem>> lans = new HashMap<>();
    private final Map<IsisSystem, Map<IsisSystem, List<IsisSystem.Adjacency>>> arcs = new LinkedHashMap<>();
    private final Set<String> missing = new TreeSet<>();

    IsisGraph(NetworkDraft draft, IsisListing.Database database, Map<String, String> hostnames) {
        this.draft = draft;
        this.database = database;
        for (IsisSystem system : database.systems) {
            if (system.isLan()) {
                lans.computeIfAbsent(system.router, unused -> new HashMap<>()).put(system.pseudonode, system);
            } else {
                Stream.of(system.printed, system.name())
                        .map(Spelling::fold)
                        .distinct()
                        .forEach(name -> name(name, system));
            }
        }
        hostnames.forEach((id, host) -> {
            List<IsisSystem> named = routersByName.getOrDefault(Spelling.fold(host), List.of());
            if (named.size() == 1 && !routersByName.containsKey(id)) {
                name(id, named.get(0));
            }
        });
        requireAnnouncedCount();
        boolean inferred = inferSystemIds();
        database.systems.forEach(this::resolve);
        checkBothWays(inferred);
    }

    List<IsisSystem> systems() {
        return database.systems;
    }

    /** A system's neighbours, in the order in which it lists them. */
    Set<IsisSystem> neighbours(IsisSystem system) {
        return arcs.getOrDefault(system, Map.of()).keySet();
    }

    List<IsisSystem.Adjacency> between(IsisSystem from, IsisSystem to) {
        return arcs.getOrDefault(from, Map.of()).getOrDefault(to, List.of());
    }

    private void name(String name, IsisSystem router) {
        routersByName.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(router);
        if (SYSTEM_ID.matcher(name).matches()) {
            router.systemId = name;
        }
    }

    private void requireAnnouncedCount() {
        if (database.announced > database.lsps) {
            throw draft.source()
                    .error(
                            database.line,
                            "the database has " + database.announced + " LSPs, but only " + database.lsps
                                    + " are listed",
                            AGAIN);
        }
    }

    /**
     * FRR heads an LSP with a host name and lists its neighbours by system ID. It prints LSPs in the order of their system
     * IDs, so the n-th router has the n-th ID. Returns whether any had to be worked out so.
     */
    private boolean inferSystemIds() {
        List<String> ids = database.systems.stream()
                .flatMap(system -> system.adjacencies().stream())
                .map(adjacency -> adjacency.neighbour.toLowerCase(Locale.ROOT))
                .distinct()
                .filter(name -> SYSTEM_ID.matcher(name).matches() && !routersByName.containsKey(name))
                .sorted()
                .toList();
        List<IsisSystem> routers = database.systems.stream()
                .filter(system -> !system.isLan()
                        && system.systemId.isEmpty()
                        && !system.adjacencies().isEmpty())
                .toList();
        boolean byName = database.systems.stream()
                .flatMap(system -> system.adjacencies().stream())
                .anyMatch(adjacency -> !SYSTEM_ID.matcher(adjacency.neighbour).matches());
        if (ids.isEmpty() || routers.isEmpty() || byName) {
            return false;
        }
        if (ids.size() != routers.size() && database.announced < 0) {
            throw draft.source()
                    .error(
                            0,
                            "the listing was cut short: it names " + ids.size() + " routers, and has the LSPs of "
                                    + routers.size()
                                    + (ids.size() > routers.size()
                                            ? "; missing are "
                                                    + ReadingNotes.some(ids.subList(routers.size(), ids.size()))
                                            : ""),
                            AGAIN);
        }
        if (ids.size() != routers.size()) {
            throw unmatched(routers.size() + " routers have neighbours, but " + ids.size()
                    + " system IDs are listed as neighbours");
        }
        for (int i = 0; i < ids.size(); i++) {
            name(ids.get(i), routers.get(i));
        }
        return true;
    }

    private InputException unmatched(String cause) {
        return draft.source()
                .error(
                        database.line,
                        "the host names cannot be matched with the system IDs: " + cause,
                        "Add the output of 'show isis hostname' to the file");
    }

    private void resolve(IsisSystem system) {
        for (IsisSystem.Adjacency adjacency : system.adjacencies()) {
            List<IsisSystem> routers = routersByName.getOrDefault(Spelling.fold(adjacency.neighbour), List.of());
            if (routers.size() > 1) {
                throw draft.source()
                        .error(
                                adjacency.line,
                                routers.size() + " routers are printed as " + Spelling.quote(adjacency.neighbour),
                                "List the database with system IDs or with whole host names, and give each router its own");
            }
            IsisSystem neighbour = routers.isEmpty() ? null : routers.get(0);
            if (neighbour != null && adjacency.pseudonode != 0) {
                neighbour = lans.getOrDefault(neighbour, Map.of()).get(adjacency.pseudonode);
            }
            if (neighbour == null) {
                missing.add(adjacency.neighbour
                        + (adjacency.pseudonode == 0 ? "" : String.format(Locale.ROOT, ".%02x", adjacency.pseudonode)));
            } else {
                arcs.computeIfAbsent(system, unused -> new LinkedHashMap<>())
                        .computeIfAbsent(neighbour, unused -> new ArrayList<>(1))
                        .add(adjacency);
            }
        }
    }

    /** Routers use a link only if both ends list it (ISO 10589, 7.2.8.2). */
    private void checkBothWays(boolean inferred) {
        IsisSystem last = database.systems.get(database.systems.size() - 1);
        boolean whole = database.announced >= 0;
        List<String> oneWay = new ArrayList<>();
        long pairs = 0;
        for (IsisSystem from : arcs.keySet()) {
            for (IsisSystem to : neighbours(from)) {
                pairs++;
                if (between(from, to).size() <= between(to, from).size()) {
                    continue;
                }
                if (!whole && !database.closed && to.equals(last)) {
                    throw draft.source()
                            .error(last.line, "the listing was cut short in the LSP of " + last.name(), AGAIN);
                }
                oneWay.add(from.name() + ">" + to.name());
            }
        }
        if (!missing.isEmpty() && !whole) {
            throw draft.source()
                    .error(
                            0,
                            "the listing was cut short, or is of some routers only; missing are "
                                    + ReadingNotes.some(missing),
                            AGAIN);
        }
        if (inferred && 100L * oneWay.size() > MAX_ONE_WAY_PERCENT * pairs) {
            throw unmatched("in the order of the listing, " + oneWay.size() + " adjacencies would be one-way");
        }
        warn(missing, "left out the links to routers whose LSPs are missing: ");
        warn(oneWay, "left out the adjacencies that only one end lists: ");
        if (!whole && !database.closed && database.showsOverload) {
            warn(
                    List.of(last.name()),
                    "the listing does not end with a count of its LSPs, so check that it is whole; the last is of ");
        }
    }

    private void warn(Collection<String> names, String warning) {
        if (!names.isEmpty()) {
            draft.notes().warn(draft.source(), 0, warning + ReadingNotes.some(names));
        }
    }
}
