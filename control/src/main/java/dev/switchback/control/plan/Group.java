package dev.switchback.control.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Weighted legs in tiers, and other weights for given failures. A group with no legs discards its packets.
 *
 * @param members at most 65,535 legs
 * @param exact whether a case applies only when its signals are exactly those of the group that are down
 * @param buckets how many hash buckets share out the flows, from 1 to 65,536
 * @param policy the name of a reroute policy that chooses in place of the built-in rules, or null
 * @param minLiveLegs with fewer live legs than this, of any tier, the group is dead; 0 stands for the usual 1
 * @param kept where an edit of the group left its flows, or null if the weights alone place them
 */
public record Group(
        List<Member> members,
        List<Case> cases,
        boolean exact,
        int buckets,
        @Nullable String policy,
        int minLiveLegs,
        @Nullable KeptFlows kept) {
    /** The number of buckets unless one is set. */
    public static final int DEFAULT_BUCKETS = 256;

    public Group {
        members = List.copyOf(members);
        cases = List.copyOf(cases);
    }

    /** A group that is live while any leg is, and whose weights alone place its flows. */
    public Group(List<Member> members, List<Case> cases, boolean exact, int buckets, @Nullable String policy) {
        this(members, cases, exact, buckets, policy, 0, null);
    }

    /** A group with no cases and the built-in rules. */
    public Group(List<Member> members) {
        this(members, List.of(), false, DEFAULT_BUCKETS, null);
    }

    /** This group, dead while fewer legs are live than a number from 1 to that of its members. */
    public Group withMinLiveLegs(int count) {
        return new Group(members, cases, exact, buckets, policy, count, kept);
    }

    /** This group with other kept flows, or with none. */
    public Group withKept(@Nullable KeptFlows flows) {
        return new Group(members, cases, exact, buckets, policy, minLiveLegs, flows);
    }

    /**
     * What places a group's flows after an edit that moved as few as it could. {@code ControlLoop.keepingFlows} makes it.
     *
     * @param salt the salt of the group's hash, which gives each flow its bucket
     * @param firstLegs for each bucket, the position of the member that takes it while all are live; empty if the
     *     weights deal the buckets that way anyway
     */
    public record KeptFlows(int salt, List<Integer> firstLegs) {
        public KeptFlows {
            firstLegs = List.copyOf(firstLegs);
        }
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
