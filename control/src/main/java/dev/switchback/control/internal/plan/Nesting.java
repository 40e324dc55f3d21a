package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.RouterTables;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.Int2IntHashMap;

/** How the groups of valid tables nest. It remembers what it has worked out. For one thread. */
public final class Nesting {
    private final List<Group> groups;
    private final Int2IntHashMap depths = new Int2IntHashMap(0);

    public Nesting(RouterTables tables) {
        groups = tables.groups();
    }

    /** The most groups that a packet passes from this one on, itself included. */
    public int depth(int group) {
        if (!Legs.nests(groups.get(group))) {
            return 1;
        }
        int depth = depths.get(group);
        if (depth == 0) {
            depth = 1 + Legs.children(groups.get(group)).map(this::depth).max().orElse(0);
            depths.put(group, depth);
        }
        return depth;
    }

    /** The positions, with each group after those that it nests, and otherwise in the order given. */
    public int[] innermostFirst(IntStream positions) {
        return positions
                .boxed()
                .sorted(Comparator.comparingInt(this::depth))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The position of a group, and those of all that it nests, each once. */
    public static IntStream withDescendants(RouterTables tables, int group) {
        if (!Legs.nests(tables.groups().get(group))) {
            return IntStream.of(group);
        }
        return IntStream.concat(
                        IntStream.of(group),
                        Legs.children(tables.groups().get(group))
                                .distinct()
                                .flatMap(child -> withDescendants(tables, child)))
                .distinct();
    }
}
