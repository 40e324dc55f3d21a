package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.PersistentList;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.control.plan.internal.References.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/**
 * Tables after an edit, and all that the edit bears on: what it names, and what leads to a next hop or a group that it
 * replaces. Only those parts are checked, since the rest was valid before.
 */
public final class EditedTables {
    /** By table, the positions whose item is another than before. */
    final Map<Table, Set<Integer>> written = new EnumMap<>(Table.class);

    private final RouterTables before;
    private final RouterTables tables;
    private final References references;
    private final NavigableSet<Integer> replacedHops = new TreeSet<>();
    private final NavigableSet<Integer> affectedHops = new TreeSet<>();
    private final NavigableSet<Integer> affectedGroups;
    private final Entries<Integer, IlmEntry> labels;
    private final Entries<TableEdit.Destination, FecEntry> routes;

    EditedTables(IndexedTables index, TableEdit edit) {
        before = index.tables();
        references = index.references();
        List<NextHop> hops = put(Table.NEXT_HOPS, "next hop", before.nextHops(), edit.nextHops());
        List<Group> groups = put(Table.GROUPS, "group", before.groups(), edit.groups());
        edit.nextHops().forEach(this::noteHop);
        List<References.Users> users = new ArrayList<>();
        Set<Integer> direct = new HashSet<>(written(Table.GROUPS));
        for (int hop : replacedHops) {
            users.add(references.ofHop(hop));
            Arrays.stream(references.ofHop(hop).in(Table.GROUPS)).forEach(direct::add);
        }
        affectedGroups = references.withParents(direct);
        for (int group : affectedGroups) {
            users.add(references.ofGroup(group));
            Arrays.stream(references.ofGroup(group).in(Table.NEXT_HOPS)).forEach(affectedHops::add);
        }
        labels = new Entries<>(Table.ILM, before.ilm(), IlmEntry::label, label -> index.positionOf(label));
        labels.edit(users, edit.removedLabels(), edit.labels());
        routes = new Entries<>(Table.FEC, before.fec(), RoutePositions::destination, route -> index.positionOf(route));
        routes.edit(users, edit.removedRoutes(), edit.routes());
        tables = new RouterTables(
                before.address(),
                before.ports(),
                before.signals(),
                hops,
                groups,
                labels.list,
                routes.list,
                before.noticeHops());
        RouterCheck.check(this);
    }

    public RouterTables tables() {
        return tables;
    }

    /** The positions of the next hops that are new, or differ in more than their bypasses. */
    public NavigableSet<Integer> replacedHops() {
        return replacedHops;
    }

    /** Those, and the positions of the next hops whose bypasses are affected. */
    public NavigableSet<Integer> affectedHops() {
        return affectedHops;
    }

    public NavigableSet<Integer> affectedGroups() {
        return affectedGroups;
    }

    public Collection<IlmEntry> affectedLabels() {
        return labels.affected.values();
    }

    public Collection<FecEntry> affectedRoutes() {
        return routes.affected.values();
    }

    /** Only those that were there. */
    public List<Integer> removedLabels() {
        return labels.removed;
    }

    /** Only those that were there. */
    public List<TableEdit.Destination> removedRoutes() {
        return routes.removed;
    }

    /** The action of every affected entry. */
    public Stream<Action> affectedActions() {
        return Stream.concat(
                affectedLabels().stream().map(IlmEntry::action),
                affectedRoutes().stream().map(FecEntry::action));
    }

    /** Whether entries other than the affected ones may now push more labels, by a bypass or a second lookup. */
    public boolean mayDeepenOtherEntries() {
        return (references.hasSecondLookups() && !affectedLabels().isEmpty())
                || affectedHops.stream()
                        .anyMatch(hop -> !replacedHops.contains(hop)
                                && !tables.nextHops().get(hop).bypasses().isEmpty());
    }

    private void noteHop(int position, NextHop hop) {
        if (!written(Table.NEXT_HOPS).contains(position)) {
            return;
        }
        affectedHops.add(position);
        if (position >= before.nextHops().size()
                || !Legs.sameNeighbour(hop, before.nextHops().get(position))) {
            if (references.ofHop(position).count(Table.SIGNALS) > 0) {
                throw new InputException(
                        "the edit replaces next hop " + position + ", over which a BFD session runs",
                        "Install whole tables to change it");
            }
            replacedHops.add(position);
        }
    }

    private <T> List<T> put(Table table, String kind, List<T> old, SortedMap<Integer, T> items) {
        PersistentList<T> list = PersistentList.from(old);
        for (Map.Entry<Integer, T> item : items.entrySet()) {
            int position = item.getKey();
            if (position < 0 || position > list.size()) {
                throw new InputException(
                        "the edit sets " + kind + " " + position + ", but the next free position is " + list.size(),
                        "Give one from 0 to " + list.size());
            }
            if (position == list.size() || !list.get(position).equals(item.getValue())) {
                list = list.with(position, item.getValue());
                written(table).add(position);
            }
        }
        return list;
    }

    private Set<Integer> written(Table table) {
        return written.computeIfAbsent(table, unused -> new HashSet<>());
    }

    /** The ILM or the FEC table, while it is edited. */
    private final class Entries<K, E> {
        final Map<K, E> affected = new LinkedHashMap<>();
        final List<K> removed = new ArrayList<>();
        PersistentList<E> list;

        private final Table table;
        private final Function<E, K> keyOf;
        private final ToIntFunction<K> positionBefore;
        private final Map<K, Integer> moved = new HashMap<>();

        Entries(Table table, List<E> old, Function<E, K> keyOf, ToIntFunction<K> positionBefore) {
            this.table = table;
            this.keyOf = keyOf;
            this.positionBefore = positionBefore;
            list = PersistentList.from(old);
        }

        void edit(List<References.Users> usersOfReplaced, List<K> toRemove, List<E> toSet) {
            for (References.Users users : usersOfReplaced) {
                for (int position : users.in(table)) {
                    affected.put(keyOf.apply(list.get(position)), list.get(position));
                }
            }
            toRemove.forEach(this::remove);
            toSet.forEach(this::set);
        }

        private void remove(K key) {
            int position = positionOf(key);
            if (position != RouterTables.NONE) {
                int last = list.size() - 1;
                moved.put(keyOf.apply(list.get(last)), position);
                list = list.withLastMovedTo(position);
                written(table).add(position);
                written(table).add(last);
                affected.remove(key);
                removed.add(key);
            }
        }

        private void set(E entry) {
            K key = keyOf.apply(entry);
            int found = positionOf(key);
            if (found == RouterTables.NONE || !list.get(found).equals(entry)) {
                int position = found == RouterTables.NONE ? list.size() : found;
                list = list.with(position, entry);
                written(table).add(position);
                affected.put(key, entry);
            }
        }

        private int positionOf(K key) {
            Integer position = moved.get(key);
            return position != null ? position : positionBefore.applyAsInt(key);
        }
    }
}
