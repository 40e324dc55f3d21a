package dev.switchback.forwarding;

import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.internal.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Legs, and how traffic is split among them. Entries that are given the same object share one group, so a change of
 * case is made once for all of them. A router installs a group at its first use and frees it after its last.
 *
 * <p>Immutable, and compared by identity.
 */
public final class Group implements Target {
    /** The most groups that a packet passes, one within another. Those of a bypass count separately. */
    public static final int MAX_DEPTH = 3;

    /** The most legs beneath a group, each counted once for every way that leads to it. */
    private static final int MAX_LEGS_BENEATH = 1_000_000;

    private static final Split ONE_LEG = Split.of(1);

    final Leg[] legs;
    private final int depth;
    private final long legsBeneath;
    private final int salt;
    private final Split split;
    private final ReroutePolicy policy;

    /**
     * A group under the standard policy.
     *
     * @param salt a number of the caller's choice. Groups with different salts split the same flows independently,
     *     and a group that replaces one with the same salt and split leaves flows where they were
     */
    public Group(int salt, List<Leg> legs, Split split) {
        this(salt, legs, split, ReroutePolicy.standard());
    }

    /**
     * A group whose orders of preference come from a policy.
     *
     * @throws IllegalArgumentException if the split has another number of legs, or if groups would nest more than
     *     {@link #MAX_DEPTH} deep or have more than 1,000,000 legs beneath this one
     */
    public Group(int salt, List<Leg> legs, Split split, ReroutePolicy policy) {
        this.salt = salt;
        this.legs = List.copyOf(legs).toArray(new Leg[0]);
        this.split = split;
        this.policy = Objects.requireNonNull(policy, "policy");
        Require.range("the number of legs", this.legs.length, split.legs(), split.legs());
        List<Group> nested = Arrays.stream(this.legs)
                .map(leg -> leg.group)
                .filter(Objects::nonNull)
                .toList();
        depth = 1 + nested.stream().mapToInt(group -> group.depth).max().orElse(0);
        legsBeneath = this.legs.length
                + nested.stream().mapToLong(group -> group.legsBeneath).sum();
        Require.range("the depth of nested groups", depth, 1, MAX_DEPTH);
        Require.range("the number of legs beneath the group", legsBeneath, 1, MAX_LEGS_BENEATH);
    }

    /** A lone leg as a group of one, which is no level of nesting. */
    Group(Leg only) {
        salt = 0;
        legs = new Leg[] {only};
        split = ONE_LEG;
        policy = ReroutePolicy.standard();
        depth = 0;
        legsBeneath = 0;
    }

    /**
     * A group to replace this one, with the same salt and policy, in which the flows that need not move stay on their
     * legs. A new leg is taken for an old one if the two are equal. See {@link Split#keepingBucketsOf}.
     */
    public Group withMembers(List<Leg> newLegs, Split newSplit) {
        List<@Nullable Leg> unclaimed = new ArrayList<>(legs());
        int[] legBefore = new int[newLegs.size()];
        for (int leg = 0; leg < legBefore.length; leg++) {
            legBefore[leg] = unclaimed.indexOf(newLegs.get(leg));
            if (legBefore[leg] >= 0) {
                unclaimed.set(legBefore[leg], null);
            }
        }
        return new Group(salt, newLegs, newSplit.keepingBucketsOf(split, legBefore), policy);
    }

    /** The caller's salt. */
    public int salt() {
        return salt;
    }

    /** The legs, numbered as in the split. */
    public List<Leg> legs() {
        return List.of(legs);
    }

    /** The weights, tiers and cases. */
    public Split split() {
        return split;
    }

    /** The policy that chooses the orders of preference. */
    public ReroutePolicy policy() {
        return policy;
    }

    @Override
    public String toString() {
        return "group " + salt + " " + legs();
    }
}
