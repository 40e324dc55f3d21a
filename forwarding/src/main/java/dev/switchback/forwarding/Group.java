package dev.switchback.forwarding;

import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.internal.Require;
import java.util.List;
import java.util.Objects;

/**
 * Legs, and how traffic is split among them. Entries that are given the same object share one group, so a change of
 * case is made once for all of them. A router installs a group at its first use and frees it after its last.
 *
 * <p>Immutable, and compared by identity.
 */
public final class Group implements Target {
    /** The most groups that a packet passes, one within another. Those of a bypass count separately. */
    public static final int MAX_DEPTH = 3;

    final Leg[] legs;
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

    /** A group whose orders of preference come from a policy. */
    public Group(int salt, List<Leg> legs, Split split, ReroutePolicy policy) {
        this.salt = salt;
        this.legs = List.copyOf(legs).toArray(new Leg[0]);
        this.split = split;
        this.policy = Objects.requireNonNull(policy, "policy");
        Require.range("the number of legs", this.legs.length, split.legs(), split.legs());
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
