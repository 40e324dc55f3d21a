package dev.switchback.planner.verify;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Holds one router's tables against the limits of its device. */
final class DeviceLimits {
    private static final int ENTROPY_LABELS = 2;

    private DeviceLimits() {}

    /** What is exceeded, given the deepest stack under which the router must tell flows apart. */
    static List<Verification.LimitViolation> check(
            String node, RouterTables tables, Device.Limits limits, int hashDepth) {
        if (limits.equals(Device.IDEAL.limits())) {
            return List.of();
        }
        int sessions = (int) tables.signals().stream()
                .map(Signal::source)
                .filter(source -> source instanceof Signal.LinkBfd || source instanceof Signal.PathBfd)
                .count();
        return Stream.of(
                        new Verification.LimitViolation(node, "max_push", mostPushed(tables), limits.maxPush()),
                        new Verification.LimitViolation(node, "hash_depth", hashDepth, limits.hashDepth()),
                        new Verification.LimitViolation(
                                node, "buckets", most(tables.groups(), DeviceLimits::weightedLegs), limits.buckets()),
                        new Verification.LimitViolation(
                                node,
                                "max_legs",
                                most(tables.groups(), group -> group.members().size()),
                                limits.maxLegs()),
                        new Verification.LimitViolation(
                                node, "max_groups", tables.groups().size(), limits.maxGroups()),
                        new Verification.LimitViolation(
                                node, "max_ilm", tables.ilm().size(), limits.maxIlm()),
                        new Verification.LimitViolation(node, "max_bfd_sessions", sessions, limits.maxBfdSessions()))
                .filter(use -> use.allowed() > 0 && use.needed() > use.allowed())
                .toList();
    }

    /** The labels written on one packet: a leg's own, the swapped one included, and those of its bypass. */
    private static int mostPushed(RouterTables tables) {
        int[] byBypass = tables.nextHops().stream()
                .mapToInt(hop -> most(
                        hop.bypasses(),
                        bypass -> most(tables.groups().get(bypass.group()).members(), member -> pushed(member.leg()))))
                .toArray();
        Set<Action> actions = new HashSet<>();
        tables.ilm().forEach(entry -> actions.add(entry.action()));
        tables.fec().forEach(entry -> actions.add(entry.action()));
        return actions.stream()
                .flatMap(action -> action instanceof Action.UseGroup use
                        ? tables.groups().get(use.group()).members().stream().map(Group.Member::leg)
                        : Stream.of((Leg) action))
                .mapToInt(leg -> pushed(leg) + (leg.nextHop() == Leg.LOOK_UP_AGAIN ? 0 : byBypass[leg.nextHop()]))
                .max()
                .orElse(0);
    }

    private static int pushed(Leg leg) {
        return leg.push().size() + (leg.entropy() ? ENTROPY_LABELS : 0);
    }

    /** Each leg that is to carry traffic at the same time needs a bucket. */
    private static int weightedLegs(Group group) {
        Map<Integer, Long> byTier = group.members().stream()
                .filter(member -> member.weight() > 0)
                .collect(Collectors.groupingBy(Group.Member::tier, Collectors.counting()));
        return Math.max(
                most(byTier.values(), Long::intValue),
                most(group.cases(), failure -> failure.shares().size()));
    }

    private static <T> int most(Collection<T> items, ToIntFunction<T> size) {
        return items.stream().mapToInt(size).max().orElse(0);
    }
}
