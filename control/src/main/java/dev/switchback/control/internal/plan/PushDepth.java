package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The most labels of one router's own making that a packet carries at once. It follows every leg, live or not, through
 * nested groups, second lookups and bypasses. A label that the router pushes and then pops again stops counting. The
 * tables must be valid. For one thread.
 */
final class PushDepth {
    private static final int IMPLICIT_NULL = 3;
    private static final int ENTROPY_INDICATOR = 7;
    private static final int ENTROPY_LABEL = -1;

    /** The engine drops a packet after this many lookups. */
    private static final int MAX_LOOKUPS = 64;

    private static final int MAX_LOOKUP_STATES = 1 << 21;

    private final RouterTables tables;
    private final @Nullable IntFunction<@Nullable Action> byLabel;
    private final Map<State, Integer> known = new HashMap<>();
    private final Map<Integer, Boolean> groupLooksUp = new HashMap<>();
    private int lookupStates;

    /** A packet at a group or at a lookup, under the labels that the router has pushed so far, top first. */
    private record State(int group, List<Integer> own, int lookups, boolean bypassed) {}

    private PushDepth(RouterTables tables, @Nullable IntFunction<@Nullable Action> byLabel) {
        this.tables = tables;
        this.byLabel = byLabel;
    }

    /** Counts over a packet's whole way through the router. */
    static PushDepth overall(RouterTables tables) {
        Map<Integer, Action> ilm = new HashMap<>();
        return new PushDepth(tables, label -> {
            if (ilm.isEmpty()) {
                tables.ilm().forEach(entry -> ilm.put(entry.label(), entry.action()));
            }
            return ilm.get(label);
        });
    }

    /** Counts through nested groups alone. */
    static PushDepth nested(RouterTables tables) {
        return new PushDepth(tables, null);
    }

    int of(Action action) {
        return follow(action, List.of(), 0, false);
    }

    private int follow(Action action, List<Integer> before, int lookups, boolean bypassed) {
        if (!(action instanceof Leg leg)) {
            return choose(Legs.groupOf(action), before, lookups, bypassed);
        }
        List<Integer> own = after(leg, before);
        if (leg.nextHop() == Leg.VIA_GROUP) {
            return Math.max(own.size(), choose(leg.nextGroup(), own, lookups, bypassed));
        }
        if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
            return Math.max(own.size(), lookUp(own, lookups + 1));
        }
        int depth = own.size();
        if (byLabel != null && !bypassed) {
            for (NextHop.Bypass bypass : tables.nextHops().get(leg.nextHop()).bypasses()) {
                depth = Math.max(depth, choose(bypass.group(), own, 0, true));
            }
        }
        return depth;
    }

    private int choose(int group, List<Integer> own, int lookups, boolean bypassed) {
        // Where no lookup follows, only the number of labels matters, and far fewer states differ.
        State state = byLabel != null && looksUp(group)
                ? new State(group, own, lookups, bypassed)
                : new State(group, Collections.nCopies(own.size(), 0), 0, bypassed);
        return remembered(
                state,
                () -> Legs.of(tables.groups().get(group))
                        .mapToInt(leg -> follow(leg, own, lookups, bypassed))
                        .max()
                        .orElse(0));
    }

    /** With none of the router's own labels left, the packet is as one that has just come in, which is counted apart. */
    private int lookUp(List<Integer> stack, int lookups) {
        List<Integer> own = withoutReservedLabels(stack);
        Action next = byLabel == null || own.isEmpty() ? null : byLabel.apply(own.get(0));
        if (next == null || lookups >= MAX_LOOKUPS || own.size() > Legs.MAX_PUSH) {
            return 0;
        }
        return remembered(new State(RouterTables.NONE, own, lookups, false), () -> {
            if (++lookupStates > MAX_LOOKUP_STATES) {
                throw new InputException(
                        "the second lookups of router " + tables.address() + " give more than " + MAX_LOOKUP_STATES
                                + " label stacks, too many to hold against max_push",
                        "Use fewer, or a device without that limit");
            }
            return follow(next, own, lookups, false);
        });
    }

    private int remembered(State state, IntSupplier work) {
        Integer depth = known.get(state);
        if (depth == null) {
            depth = work.getAsInt();
            known.put(state, depth);
        }
        return depth;
    }

    private boolean looksUp(int group) {
        Boolean found = groupLooksUp.get(group);
        if (found == null) {
            Group own = tables.groups().get(group);
            found = Legs.of(own).anyMatch(leg -> leg.nextHop() == Leg.LOOK_UP_AGAIN)
                    || Legs.children(own).anyMatch(this::looksUp);
            groupLooksUp.put(group, found);
        }
        return found;
    }

    private static List<Integer> after(Leg leg, List<Integer> before) {
        if (before.isEmpty() && !leg.entropy() && !leg.push().contains(IMPLICIT_NULL)) {
            return leg.push();
        }
        List<Integer> own = new ArrayList<>(leg.push());
        own.removeIf(label -> label == IMPLICIT_NULL);
        if (leg.entropy()) {
            own.addAll(List.of(ENTROPY_INDICATOR, ENTROPY_LABEL));
        }
        own.addAll(before.subList(leg.pop() && !before.isEmpty() ? 1 : 0, before.size()));
        return own;
    }

    /** A lookup pops explicit nulls and entropy labels, and no other reserved label has an entry. */
    private static List<Integer> withoutReservedLabels(List<Integer> own) {
        int top = 0;
        while (top < own.size() && own.get(top) < Legs.MIN_INCOMING_LABEL) {
            top++;
        }
        return own.subList(top, own.size());
    }
}
