package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds one router's tables against the limits of its device. */
final class DeviceLimits {
    private final TableUse use;
    private final RouterTables tables;
    private final List<Verification.LimitViolation> violations = new ArrayList<>();

    private DeviceLimits(TableUse use, RouterTables tables) {
        this.use = use;
        this.tables = tables;
    }

    /** What is exceeded, given the deepest stack under which the router must tell flows apart. */
    static List<Verification.LimitViolation> check(
            Plan plan, int node, TableUse use, Device.Limits limits, int hashDepth) {
        if (limits.equals(Device.IDEAL.limits())) {
            return List.of();
        }
        RouterTables tables = plan.routers().get(node);
        Device.Limits needed = HardwareNeeds.limits(tables);
        ToIntFunction<Action> pushDepth = HardwareNeeds.pushDepths(tables);
        int weightedLegs = tables.groups().stream()
                .mapToInt(HardwareNeeds::weightedLegs)
                .max()
                .orElse(0);
        DeviceLimits check = new DeviceLimits(use, tables);
        check.hold(
                "max_push",
                needed.maxPush(),
                limits.maxPush(),
                () -> check.entry(action -> pushDepth.applyAsInt(action) == needed.maxPush()));
        check.hold("hash_depth", hashDepth, limits.hashDepth(), () -> "a group under " + hashDepth + " labels");
        check.hold(
                "buckets",
                weightedLegs,
                limits.buckets(),
                () -> check.group(group -> HardwareNeeds.weightedLegs(group) == weightedLegs));
        check.hold(
                "max_legs",
                needed.maxLegs(),
                limits.maxLegs(),
                () -> check.group(group -> group.members().size() == needed.maxLegs()));
        check.hold("max_groups", use.groups(), limits.maxGroups(), () -> check.group(limits.maxGroups()));
        check.hold(
                "max_ilm", use.ilm(), limits.maxIlm(), () -> name(tables.ilm().get(limits.maxIlm())));
        check.hold(
                "max_fec",
                use.fec(),
                limits.maxFec(),
                () -> name(plan.tablesOf(node).fec().get(limits.maxFec())));
        check.hold("max_buckets", use.buckets(), limits.maxBuckets(), () -> check.group(use.groups() - 1));
        check.hold(
                "max_bfd_sessions",
                needed.maxBfdSessions(),
                limits.maxBfdSessions(),
                () -> "the session "
                        + tables.signals().stream()
                                .filter(HardwareNeeds::session)
                                .toList()
                                .get(limits.maxBfdSessions())
                                .name());
        return check.violations;
    }

    private void hold(String key, int needed, int allowed, Supplier<String> entry) {
        if (allowed > 0 && needed > allowed) {
            violations.add(new Verification.LimitViolation(use.node(), key, needed, allowed, entry.get()));
        }
    }

    private String entry(Predicate<Action> isAtFault) {
        return Stream.concat(
                        tables.ilm().stream()
                                .filter(entry -> isAtFault.test(entry.action()))
                                .map(DeviceLimits::name),
                        tables.fec().stream()
                                .filter(entry -> isAtFault.test(entry.action()))
                                .map(DeviceLimits::name))
                .findFirst()
                .orElse("a bypass or an outer group");
    }

    private String group(Predicate<Group> isAtFault) {
        return group(IntStream.range(0, use.groups())
                .filter(group -> isAtFault.test(tables.groups().get(group)))
                .findFirst()
                .orElseThrow());
    }

    private String group(int position) {
        return "group " + position + ", of " + entry(action -> Legs.groupOf(action) == position);
    }

    private static String name(IlmEntry entry) {
        return "label " + entry.label();
    }

    private static String name(FecEntry entry) {
        return "the route to " + entry.prefix();
    }
}
