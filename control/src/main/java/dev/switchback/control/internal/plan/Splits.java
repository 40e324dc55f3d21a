package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Group;
import dev.switchback.forwarding.group.Split;
import java.util.List;

/** The one translation of a plan's group into the engine's rules, so that routers and the verifier agree. */
public final class Splits {
    private Splits() {}

    /** The split of a group on a device with at most so many buckets, or 0 for no limit. */
    public static Split of(Group group, int deviceBuckets) {
        List<Group.Member> members = group.members();
        Split.Builder split = Split.builder(
                        members.stream().mapToDouble(Group.Member::weight).toArray())
                .tiers(members.stream().mapToInt(Group.Member::tier).toArray())
                .buckets(deviceBuckets > 0 ? Math.min(deviceBuckets, group.buckets()) : group.buckets());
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
}
