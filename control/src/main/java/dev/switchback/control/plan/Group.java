package dev.switchback.control.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weighted legs in tiers, and other weights for given failures. A group with no legs discards its packets.
 *
 * @param exact whether a case applies only when its signals are exactly those of the group that are down
 * @param buckets how many hash buckets share out the flows
 * @param policy the name of a reroute policy that chooses in place of the built-in rules, or null
 */
public record Group(
        List<Member> members,
        List<Case> cases,
        boolean exact,
        int buckets,
        @Nullable String policy) {
    /** The number of buckets unless one is set. */
    public static final int DEFAULT_BUCKETS = 256;

    public Group {
        members = List.copyOf(members);
        cases = List.copyOf(cases);
    }

    /** A group with no cases and the built-in rules. */
    public Group(List<Member> members) {
        this(members, List.of(), false, DEFAULT_BUCKETS, null);
    }

    /** A leg with its base weight. Tier 0 comes first; a later tier serves only when all earlier ones are dead. */
    public record Member(Leg leg, double weight, int tier) {}

    /** The weights that hold while some signals are down. Members that it leaves out weigh 0. */
    public record Case(List<Integer> down, List<Share> shares) {
        public Case {
            down = List.copyOf(down);
            shares = List.copyOf(shares);
        }
    }

    /** The weight of one member in a case. */
    public record Share(int member, double weight) {}
}
