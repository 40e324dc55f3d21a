package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.RouterTables;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds one router's tables against the limits of its device. */
final class DeviceLimits {

    private DeviceLimits() {}

    /** What is exceeded, given the deepest stack under which the router must tell flows apart. */
    static List<Verification.LimitViolation> check(
            String node, RouterTables tables, Device.Limits limits, int hashDepth) {
        if (limits.equals(Device.IDEAL.limits())) {
            return List.of();
        }
        Device.Limits needed = HardwareNeeds.limits(tables);
        return Stream.of(
                        new Verification.LimitViolation(node, "max_push", needed.maxPush(), limits.maxPush()),
                        new Verification.LimitViolation(node, "hash_depth", hashDepth, limits.hashDepth()),
                        new Verification.LimitViolation(
                                node, "buckets", max(tables.groups(), DeviceLimits::weightedLegs), limits.buckets()),
                        new Verification.LimitViolation(node, "max_legs", needed.maxLegs(), limits.maxLegs()),
                        new Verification.LimitViolation(node, "max_groups", needed.maxGroups(), limits.maxGroups()),
                        new Verification.LimitViolation(node, "max_ilm", needed.maxIlm(), limits.maxIlm()),
                        new Verification.LimitViolation(
                                node, "max_bfd_sessions", needed.maxBfdSessions(), limits.maxBfdSessions()))
                .filter(use -> use.allowed() > 0 && use.needed() > use.allowed())
                .toList();
    }

    /** Each leg that is to carry traffic at the same time needs a bucket. */
    private static int weightedLegs(Group group) {
        Map<Integer, Long> byTier = group.members().stream()
                .filter(member -> member.weight() > 0)
                .collect(Collectors.groupingBy(Group.Member::tier, Collectors.counting()));
        return Math.max(
                max(byTier.values(), Long::intValue),
                max(group.cases(), failure -> failure.shares().size()));
    }

    private static <T> int max(Collection<T> items, ToIntFunction<T> size) {
        return items.stream().mapToInt(size).max().orElse(0);
    }
}
