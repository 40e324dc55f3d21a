package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Group;
import dev.switchback.forwarding.group.Split;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one translation of a plan's group into the engine's rules, so that routers and the verifier agree. */
public final class Splits {
    private Splits() {}

    /** The split of a group on a device with at most so many buckets, or 0 for no limit. */
    public static Split of(Group group, int deviceBuckets) {
        List<Group.Member> members = group.members();
        int buckets = buckets(group, deviceBuckets);
        Split.Builder split = Split.builder(
                        members.stream().mapToDouble(Group.Member::weight).toArray())
                .tiers(members.stream().mapToInt(Group.Member::tier).toArray())
                .buckets(buckets)
                .minLiveLegs(Math.max(1, group.minLiveLegs()))
                .firstLegs(firstLegs(group.kept(), buckets));
        for (Group.Case failure : group.cases()) {
            split.addCase(
                    failure.down().stream().mapToInt(Integer::intValue).toArray(),
                    failure.shares().stream().mapToInt(Group.Share::member).toArray(),
                    failure.shares().stream().mapToDouble(Group.Share::weight).toArray());
        }
        if (group.exact()) {
            split.exactMatch(members.stream()
                    .flatMap(member -> member.leg().signals().stream())
                    .mapToInt(Integer::intValue)
                    .toArray());
        }
        return split.build();
    }

    /** How many buckets the group has on such a device. */
    public static int buckets(Group group, int deviceBuckets) {
        return deviceBuckets > 0 ? Math.min(deviceBuckets, group.buckets()) : group.buckets();
    }

    /** Buckets that were kept on a device with another number of them are found by their midpoints. */
    private static int[] firstLegs(Group.@Nullable KeptFlows kept, int buckets) {
        List<Integer> legs = kept == null ? List.of() : kept.firstLegs();
        int[] sampled = new int[legs.isEmpty() ? 0 : buckets];
        Arrays.setAll(sampled, bucket -> legs.get((int) ((bucket + 0.5) * legs.size() / buckets)));
        return sampled;
    }
}
