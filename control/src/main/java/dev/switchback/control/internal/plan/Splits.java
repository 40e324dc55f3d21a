package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.group.StandardPolicy;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The one translation of a plan's group into the engine's rules, so that routers and the verifier agree. */
public final class Splits {
    private Splits() {}

    /** The split of a group on a device. */
    public static Split of(Group group, Device device) {
        List<Group.Member> members = group.members();
        int buckets = buckets(group, device);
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

    /** A device with a hash of its own gives every group all of its buckets. */
    public static int buckets(Group group, Device device) {
        int limit = device.limits().buckets();
        return device.hash() != null && limit > 0 ? limit : buckets(group, limit);
    }

    /** The policy that serves on a device in place of one that was chosen. */
    public static ReroutePolicy policy(ReroutePolicy chosen, Device device) {
        Device.Hash hash = device.hash();
        return hash != null && chosen instanceof StandardPolicy ? hash.fill() : chosen;
    }

    /** Buckets that were kept on a device with another number of them are found by their midpoints. */
    private static int[] firstLegs(Group.@Nullable KeptFlows kept, int buckets) {
        List<Integer> legs = kept == null ? List.of() : kept.firstLegs();
        int[] sampled = new int[legs.isEmpty() ? 0 : buckets];
        Arrays.setAll(sampled, bucket -> legs.get((int) ((bucket + 0.5) * legs.size() / buckets)));
        return sampled;
    }
}
