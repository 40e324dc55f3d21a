package dev.switchback.control.plan;

import dev.switchback.control.plan.internal.RoutePositions;
import dev.switchback.control.plan.internal.TableComparison;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A difference to one router's tables, which {@code ControlLoop.apply} and {@code TableStore.apply} each take whole or
 * not at all. Immutable.
 *
 * <pre>{@code
 * TableEdit edit = TableEdit.builder()
 *         .setRoute(new FecEntry(RouterTables.ANY_CLASS, "203.0.113.0/24", new Action.UseGroup(0)))
 *         .removeLabel(16001)
 *         .build();
 * }</pre>
 *
 * <p>Groups and next hops keep their positions, so an edit replaces them or adds them at the end, and never removes
 * them. A new entry goes to the end of its table, and the last entry takes the place of one that is removed. To change
 * ports, signals or the next hop of a BFD session, install whole tables.
 */
public final class TableEdit {
    private final List<IlmEntry> labels;
    private final List<Integer> removedLabels;
    private final List<FecEntry> routes;
    private final List<Destination> removedRoutes;
    private final SortedMap<Integer, Group> groups;
    private final SortedMap<Integer, NextHop> nextHops;

    /**
     * What names a route. Two spellings of one prefix give equal destinations.
     *
     * @param trafficClass from 0 to 7, or {@link RouterTables#ANY_CLASS}
     * @param prefix as in {@code 203.0.113.0/24}
     */
    public record Destination(int trafficClass, String prefix) {
        /** Throws {@link InputException} if the prefix cannot be read. */
        public Destination {
            prefix = RoutePositions.canonical(prefix);
        }
    }

    private TableEdit(Builder builder) {
        labels = List.copyOf(builder.labels.values());
        removedLabels = List.copyOf(builder.removedLabels);
        routes = List.copyOf(builder.routes.values());
        removedRoutes = List.copyOf(builder.removedRoutes);
        groups = Collections.unmodifiableSortedMap(new TreeMap<>(builder.groups));
        nextHops = Collections.unmodifiableSortedMap(new TreeMap<>(builder.nextHops));
    }

    /** Starts an edit that changes nothing. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * The edit that turns valid tables into others, apart from the order of their ILM and FEC entries. It reads both
     * whole.
     *
     * @return nothing if they differ in a way that no edit expresses
     */
    public static Optional<TableEdit> between(RouterTables before, RouterTables after) {
        return TableComparison.editBetween(before, after);
    }

    /** The ILM entries that it adds or replaces. */
    public List<IlmEntry> labels() {
        return labels;
    }

    /** The incoming labels that it removes. */
    public List<Integer> removedLabels() {
        return removedLabels;
    }

    /** The FEC entries that it adds or replaces. */
    public List<FecEntry> routes() {
        return routes;
    }

    /** The routes that it removes. */
    public List<Destination> removedRoutes() {
        return removedRoutes;
    }

    /** The groups that it adds or replaces, by position. */
    public SortedMap<Integer, Group> groups() {
        return groups;
    }

    /** The next hops that it adds or replaces, by position. */
    public SortedMap<Integer, NextHop> nextHops() {
        return nextHops;
    }

    /** How many entries, groups and next hops it names; 0 if it changes nothing. */
    public int size() {
        return labels.size()
                + removedLabels.size()
                + routes.size()
                + removedRoutes.size()
                + groups.size()
                + nextHops.size();
    }

    /** Starts from this edit. */
    public Builder toBuilder() {
        Builder builder = new Builder();
        labels.forEach(builder::setLabel);
        routes.forEach(builder::setRoute);
        builder.removedLabels.addAll(removedLabels);
        builder.removedRoutes.addAll(removedRoutes);
        builder.groups.putAll(groups);
        builder.nextHops.putAll(nextHops);
        return builder;
    }

    /**
     * Gathers an edit. Of two calls about the same thing, the later holds. A prefix that cannot be read throws
     * {@link InputException} here, and all else is checked when the edit is applied. Not thread-safe.
     */
    public static final class Builder {
        private final Map<Integer, IlmEntry> labels = new LinkedHashMap<>();
        private final Set<Integer> removedLabels = new LinkedHashSet<>();
        private final Map<Destination, FecEntry> routes = new LinkedHashMap<>();
        private final Set<Destination> removedRoutes = new LinkedHashSet<>();
        private final SortedMap<Integer, Group> groups = new TreeMap<>();
        private final SortedMap<Integer, NextHop> nextHops = new TreeMap<>();

        private Builder() {}

        /** Adds or replaces the entry of an incoming label. */
        public Builder setLabel(IlmEntry entry) {
            removedLabels.remove(entry.label());
            labels.put(entry.label(), entry);
            return this;
        }

        /** Removes the entry of an incoming label, if there is one. */
        public Builder removeLabel(int label) {
            labels.remove(label);
            removedLabels.add(label);
            return this;
        }

        /** Adds or replaces the route of a class and a prefix. */
        public Builder setRoute(FecEntry entry) {
            Destination destination = new Destination(entry.trafficClass(), entry.prefix());
            removedRoutes.remove(destination);
            routes.put(destination, entry);
            return this;
        }

        /** Removes the route of a prefix for a class from 0 to 7 or {@link RouterTables#ANY_CLASS}, if there is one. */
        public Builder removeRoute(int trafficClass, String prefix) {
            Destination destination = new Destination(trafficClass, prefix);
            routes.remove(destination);
            removedRoutes.add(destination);
            return this;
        }

        /** Replaces the group at a position for all that use it, or adds one if the position is the next free one. */
        public Builder setGroup(int position, Group group) {
            groups.put(position, Objects.requireNonNull(group, "group"));
            return this;
        }

        /** Replaces the next hop at a position for all that use it, or adds one if the position is the next free one. */
        public Builder setNextHop(int position, NextHop nextHop) {
            nextHops.put(position, Objects.requireNonNull(nextHop, "nextHop"));
            return this;
        }

        /** The edit as it stands. */
        public TableEdit build() {
            return new TableEdit(this);
        }
    }
}
