package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.IntHashSet;

/** Refuses nested groups that form a cycle, lie too deep or do not suit their use. */
final class NestingCheck {
    private static final int MAX_DEPTH = dev.switchback.forwarding.Group.MAX_DEPTH;
    private static final int MAX_CYCLE_SOUGHT = 64;

    private final List<Group> groups;
    private final ListChecker check;
    private final Int2IntHashMap depths = new Int2IntHashMap(0);
    private final IntHashSet fitForBypass = new IntHashSet();

    NestingCheck(RouterTables tables, ListChecker check) {
        groups = tables.groups();
        this.check = check;
    }

    /** Checks what a leg leads to, if that is a group. */
    void target(Leg leg) {
        if (leg.nextHop() == Leg.VIA_GROUP) {
            check.position("group", leg.nextGroup(), groups);
            check.require(
                    !groups.get(leg.nextGroup()).members().isEmpty(),
                    "a leg leads to a group with no legs",
                    "Give that group one");
        } else {
            check.require(leg.nextGroup() == 0, "a leg has a next group, but does not lead to it", "Use viaGroup");
        }
    }

    /** Checks the chains that start at a group, once the targets of all legs are known to exist. */
    void chains(int group) {
        if (!Legs.nests(groups.get(group))) {
            return;
        }
        int depth = depth(group, new ArrayList<>());
        if (depth > MAX_DEPTH) {
            throw tooDeep(Integer.toString(depth));
        }
        Group.KeptFlows kept = groups.get(group).kept();
        if (kept != null) {
            check.require(
                    Legs.children(groups.get(group))
                            .flatMap(child -> IntStream.concat(IntStream.of(child), Legs.children(groups.get(child))))
                            .mapToObj(below -> groups.get(below).kept())
                            .noneMatch(other -> other != null && other.salt() == kept.salt()),
                    "a group has the same salt as one that it nests, so the two would split flows alike",
                    "Change one 'salt', or remove 'kept'");
        }
    }

    /** Checks a bypass and all that it nests, once the chains are known to end. */
    void bypass(int group) {
        if (fitForBypass.add(group)) {
            Group own = groups.get(group);
            check.require(!own.members().isEmpty(), "the bypass has no legs", "Give its group one");
            check.require(
                    Legs.of(own).noneMatch(leg -> leg.pop() || leg.nextHop() == Leg.LOOK_UP_AGAIN),
                    "a leg of the bypass pops a label, or has no next hop",
                    "Give each leg 'via' or 'via_group', and no 'pop'");
            Legs.children(own).forEach(this::bypass);
        }
    }

    private int depth(int group, List<Integer> above) {
        int depth = depths.get(group);
        if (depth == 0) {
            if (above.contains(group)) {
                throw check.fault(
                        above.get(0) == group
                                ? "the group leads back to itself by 'via_group'"
                                : "the group leads by 'via_group' into a cycle of groups",
                        "Give a leg of the cycle 'via' in its place");
            }
            if (above.size() == MAX_CYCLE_SOUGHT) {
                throw tooDeep("over " + MAX_CYCLE_SOUGHT);
            }
            above.add(group);
            depth = 1
                    + Legs.children(groups.get(group))
                            .map(child -> depth(child, above))
                            .max()
                            .orElse(0);
            above.remove(above.size() - 1);
            depths.put(group, depth);
        }
        return depth;
    }

    private InputException tooDeep(String depth) {
        return check.fault(
                "groups nest " + depth + " deep from this one, more than the limit of " + MAX_DEPTH,
                "Merge two of the levels into one group");
    }
}
