package dev.switchback.planner.format;

import dev.switchback.control.plan.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives every node and link of a draft a name of its own. */
final class UniqueNames {
    private UniqueNames() {}

    /** A node goes by its label, or its id if it has none. A shared label becomes an alias of each LABEL#ID. */
    static List<Node> nodes(NetworkDraft draft) {
        List<NetworkDraft.Place> places = draft.places();
        List<String> names = unique(
                places.stream().map(NetworkDraft.Place::shown).toList(),
                i -> places.get(i).shown() + "#" + places.get(i).id);
        boolean onGlobe = draft.isOnGlobe();
        if (!onGlobe) {
            draft.notes().assume("the coordinates are not all degrees of latitude and longitude, so none is used");
        }
        List<Node> nodes = new ArrayList<>();
        for (NetworkDraft.Place place : places) {
            String name = names.get(nodes.size());
            List<String> aliases = Stream.of(place.shown(), place.id)
                    .filter(alias -> !alias.equals(name))
                    .distinct()
                    .toList();
            nodes.add(new Node(
                    name, aliases, onGlobe ? place.location : null, place.site, place.noTransit, place.deviceJson));
        }
        long renamed = IntStream.range(0, places.size())
                .filter(i -> !names.get(i).equals(places.get(i).shown()))
                .count();
        if (renamed > 0) {
            draft.notes().assume(renamed + " nodes share a label with another, and are named LABEL#ID");
        }
        return nodes;
    }

    /** A link keeps the file's id if no other has it, and otherwise goes by its place in the list, from 0. */
    static List<String> links(List<DraftLink> edges) {
        return unique(edges.stream().map(edge -> edge.id.strip()).toList(), Integer::toString);
    }

    private static List<String> unique(List<String> wishes, IntFunction<String> fallback) {
        Map<String, Integer> counts = new HashMap<>();
        wishes.forEach(wish -> counts.merge(wish, 1, Integer::sum));
        Predicate<String> granted = wish -> !wish.isEmpty() && counts.getOrDefault(wish, 0) == 1;
        Set<String> taken = wishes.stream().filter(granted).collect(Collectors.toCollection(HashSet::new));
        List<String> names = new ArrayList<>();
        for (String wish : wishes) {
            String name = wish;
            if (!granted.test(wish)) {
                name = fallback.apply(names.size());
                while (!taken.add(name)) {
                    name += "_";
                }
            }
            names.add(name);
        }
        return names;
    }
}
