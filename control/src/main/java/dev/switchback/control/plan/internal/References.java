package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/** What refers directly to each signal, next hop and group of one router, all by position. For one thread. */
public final class References {
    private static final Users NOBODY = new Users();

    private final Int2ObjectHashMap<Users> bySignal = new Int2ObjectHashMap<>();
    private final Int2ObjectHashMap<Users> byHop = new Int2ObjectHashMap<>();
    private final Int2ObjectHashMap<Users> byGroup = new Int2ObjectHashMap<>();
    private int secondLookups;

    /** The tables in which something may stand that refers to another thing. */
    public enum Table {
        ILM,
        FEC,
        GROUPS,
        NEXT_HOPS,
        SIGNALS
    }

    /** The users of one thing. */
    public static final class Users {
        private final @Nullable IntHashSet[] byTable = new IntHashSet[Table.values().length];

        /** Their positions in one table, ascending. */
        public int[] in(Table table) {
            IntHashSet positions = byTable[table.ordinal()];
            return positions == null
                    ? new int[0]
                    : positions.stream().mapToInt(Integer::intValue).sorted().toArray();
        }

        /** Sets their positions in one table. */
        public void addTo(BitSet set, Table table) {
            IntHashSet positions = byTable[table.ordinal()];
            if (positions != null) {
                positions.forEachInt(set::set);
            }
        }

        /** How many are ILM or FEC entries, in O(1). */
        public int entries() {
            return count(Table.ILM) + count(Table.FEC);
        }

        /** How many stand in one table, in O(1). */
        public int count(Table table) {
            IntHashSet positions = byTable[table.ordinal()];
            return positions == null ? 0 : positions.size();
        }

        private void set(Table table, int position, boolean present) {
            IntHashSet positions = byTable[table.ordinal()];
            if (positions == null) {
                positions = new IntHashSet();
                byTable[table.ordinal()] = positions;
            }
            if (present) {
                positions.add(position);
            } else if (positions.remove(position) && positions.isEmpty()) {
                byTable[table.ordinal()] = null;
            }
        }
    }

    References() {}

    /** The legs and cases that name a signal, and the next hops that follow it. */
    public Users ofSignal(int signal) {
        return bySignal.getOrDefault(signal, NOBODY);
    }

    /** The legs and BFD sessions that send to a next hop. */
    public Users ofHop(int hop) {
        return byHop.getOrDefault(hop, NOBODY);
    }

    /** The entries and legs that lead to a group, and the next hops that it is a bypass of. */
    public Users ofGroup(int group) {
        return byGroup.getOrDefault(group, NOBODY);
    }

    /** Whether some leg may look up a label that this router has just pushed. */
    public boolean hasSecondLookups() {
        return secondLookups > 0;
    }

    /** These groups, and all those that nest one of them. */
    public NavigableSet<Integer> withParents(Collection<Integer> groups) {
        NavigableSet<Integer> found = new TreeSet<>(groups);
        Deque<Integer> unvisited = new ArrayDeque<>(found);
        while (!unvisited.isEmpty()) {
            for (int parent : ofGroup(unvisited.remove()).in(Table.GROUPS)) {
                if (found.add(parent)) {
                    unvisited.add(parent);
                }
            }
        }
        return found;
    }

    /** Notes or forgets all that the item at a position refers to. */
    void set(RouterTables tables, Table table, int position, boolean present) {
        Marker marker = new Marker(table, position, present);
        switch (table) {
            case ILM -> marker.action(tables.ilm().get(position).action());
            case FEC -> marker.action(tables.fec().get(position).action());
            case GROUPS -> marker.group(tables.groups().get(position));
            case NEXT_HOPS -> marker.hop(tables.nextHops().get(position));
            case SIGNALS -> marker.mark(byHop, Legs.sessionHop(tables.signals().get(position)));
        }
    }

    private final class Marker {
        private final Table table;
        private final int position;
        private final boolean present;

        Marker(Table table, int position, boolean present) {
            this.table = table;
            this.position = position;
            this.present = present;
        }

        void action(Action action) {
            mark(byGroup, Legs.groupOf(action));
            if (action instanceof Leg leg) {
                mark(byHop, leg.nextHop());
                leg.signals().forEach(signal -> mark(bySignal, signal));
                // A group's leg may find on top a label that the leg above it pushed.
                if (leg.nextHop() == Leg.LOOK_UP_AGAIN
                        && (table == Table.GROUPS || !leg.push().isEmpty())) {
                    secondLookups += present ? 1 : -1;
                }
            }
        }

        void group(Group group) {
            group.members().forEach(member -> action(member.leg()));
            group.cases().forEach(failure -> failure.down().forEach(signal -> mark(bySignal, signal)));
        }

        void hop(NextHop hop) {
            mark(bySignal, hop.signal());
            hop.bypasses().forEach(bypass -> mark(byGroup, bypass.group()));
        }

        void mark(Int2ObjectHashMap<Users> users, int used) {
            if (used >= 0) {
                users.computeIfAbsent(used, (int unused) -> new Users()).set(table, position, present);
            }
        }
    }
}
