package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a router's tables need of the hardware that holds them. */
public final class HardwareNeeds {
    private HardwareNeeds() {}

    /**
     * The least limits that hold these tables. A push counts the swapped label, and those of nested groups, second
     * lookups and the next hop's bypass. The hash depth and the buckets are 0, since a device with fewer still forwards.
     */
    public static Device.Limits limits(RouterTables tables) {
        return limits(tables, pushed(tables, Legs.actions(tables)), legs(tables), sessions(tables), 0);
    }

    /** The buckets of all groups together, if each has so many. */
    public static int buckets(RouterTables tables, ToIntFunction<Group> ofGroup) {
        return (int) Math.min(
                Integer.MAX_VALUE,
                tables.groups().stream()
                        .filter(group -> !group.members().isEmpty())
                        .mapToLong(ofGroup::applyAsInt)
                        .sum());
    }

    /** The legs of a group that carry traffic at the same time, each of which needs a bucket. */
    public static int weightedLegs(Group group) {
        Map<Integer, Long> byTier = group.members().stream()
                .filter(member -> member.weight() > 0)
                .collect(Collectors.groupingBy(Group.Member::tier, Collectors.counting()));
        return Math.max(
                max(byTier.values().stream().mapToInt(Long::intValue)),
                max(group.cases().stream().mapToInt(failure -> failure.shares().size())));
    }

    /** How many labels the router may add to a packet that takes an action, as {@code max_push} counts. For one thread. */
    public static ToIntFunction<Action> pushDepths(RouterTables tables) {
        return PushDepth.overall(tables)::of;
    }

    /** The limits of a device that these tables exceed, each as a sentence that starts with its key in a device file. */
    public static List<String> beyond(Device device, RouterTables tables) {
        Device.Limits limits = device.limits();
        if (limits.equals(Device.IDEAL.limits())) {
            return List.of();
        }
        int push = limits.maxPush() == 0 ? 0 : pushed(tables, Legs.actions(tables));
        return beyond(limits, limits(tables, push, legs(tables), sessions(tables), limitedBuckets(tables, device)));
    }

    /** The same for tables that fitted until these actions were set, and groups of up to so many legs. */
    public static List<String> beyond(Device device, RouterTables tables, Stream<Action> actions, int legs) {
        Device.Limits limits = device.limits();
        if (limits.equals(Device.IDEAL.limits())) {
            return List.of();
        }
        return beyond(
                limits,
                limits(
                        tables,
                        limits.maxPush() == 0 ? 0 : pushed(tables, actions),
                        legs,
                        0,
                        limitedBuckets(tables, device)));
    }

    private static int limitedBuckets(RouterTables tables, Device device) {
        return device.limits().maxBuckets() == 0 ? 0 : buckets(tables, group -> Splits.buckets(group, device));
    }

    private static Device.Limits limits(RouterTables tables, int push, int legs, int sessions, int buckets) {
        return new Device.Limits(
                push,
                0,
                0,
                legs,
                tables.groups().size(),
                tables.ilm().size(),
                sessions,
                tables.fec().size(),
                buckets);
    }

    private static int pushed(RouterTables tables, Stream<Action> actions) {
        return max(actions.mapToInt(PushDepth.overall(tables)::of));
    }

    private static int sessions(RouterTables tables) {
        return (int) tables.signals().stream().filter(HardwareNeeds::session).count();
    }

    private static List<String> beyond(Device.Limits limits, Device.Limits needed) {
        return Stream.of(
                        exceeded("max_push", limits.maxPush(), needed.maxPush(), "labels in one push"),
                        exceeded("max_legs", limits.maxLegs(), needed.maxLegs(), "legs in one group"),
                        exceeded("max_groups", limits.maxGroups(), needed.maxGroups(), "groups"),
                        exceeded("max_ilm", limits.maxIlm(), needed.maxIlm(), "incoming labels"),
                        exceeded("max_fec", limits.maxFec(), needed.maxFec(), "routes"),
                        exceeded("max_buckets", limits.maxBuckets(), needed.maxBuckets(), "buckets in all"),
                        exceeded("max_bfd_sessions", limits.maxBfdSessions(), needed.maxBfdSessions(), "BFD sessions"))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The most labels that one leg with those nested under it, or one BFD session, pushes. */
    public static int stackDepth(RouterTables tables) {
        int byLegs = stackDepth(tables, IntStream.range(0, tables.groups().size()), Legs.actions(tables));
        IntStream bySessions = tables.signals().stream()
                .mapToInt(signal -> signal.source() instanceof Signal.PathBfd bfd
                        ? bfd.labels().size()
                        : 0);
        return Math.max(byLegs, max(bySessions));
    }

    /** The same among some groups and actions. */
    public static int stackDepth(RouterTables tables, IntStream groups, Stream<Action> actions) {
        return max(Stream.concat(groups.mapToObj(Action.UseGroup::new), actions.filter(Leg.class::isInstance))
                .mapToInt(PushDepth.nested(tables)::of));
    }

    /** The most legs in one group. */
    public static int legs(RouterTables tables) {
        return max(tables.groups().stream().mapToInt(group -> group.members().size()));
    }

    /** Whether a signal needs a BFD session. */
    public static boolean session(Signal signal) {
        return Legs.sessionHop(signal) != RouterTables.NONE;
    }

    private static Optional<String> exceeded(String key, int limit, int needed, String what) {
        return limit > 0 && needed > limit
                ? Optional.of(key + " is " + limit + ", but the tables need " + needed + " " + what)
                : Optional.empty();
    }

    private static int max(IntStream counts) {
        return counts.max().orElse(0);
    }
}
