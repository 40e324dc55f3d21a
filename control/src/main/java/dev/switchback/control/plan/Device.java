package dev.switchback.control.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The timing and the limits of a router's hardware. */
public record Device(String name, Timing timing, Limits limits) {
    /** Takes no time and has no limits. */
    public static final Device IDEAL =
            new Device("ideal", new Timing(0, 0, 0, 0, 0, 0), new Limits(0, 0, 0, 0, 0, 0, 0));

    /** The limits that these tables exceed, each as a sentence that starts with its key in a device file. */
    public List<String> violations(RouterTables tables) {
        if (limits.equals(IDEAL.limits)) {
            return List.of();
        }
        Limits needed = Limits.neededBy(tables);
        return Stream.of(
                        exceeded("max_push", limits.maxPush, needed.maxPush, "labels in one push"),
                        exceeded("max_legs", limits.maxLegs, needed.maxLegs, "legs in one group"),
                        exceeded("max_groups", limits.maxGroups, needed.maxGroups, "groups"),
                        exceeded("max_ilm", limits.maxIlm, needed.maxIlm, "incoming labels"),
                        exceeded("max_bfd_sessions", limits.maxBfdSessions, needed.maxBfdSessions, "BFD sessions"))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> exceeded(String key, int limit, int needed, String what) {
        return limit > 0 && needed > limit
                ? Optional.of(key + " is " + limit + ", but the tables need " + needed + " " + what)
                : Optional.empty();
    }

    /** How long things take. A switchover takes the base, plus a time for each group and each entry that it changes. */
    public record Timing(
            long losDelayNs,
            long switchoverBaseNs,
            long switchoverPerGroupNs,
            long switchoverPerEntryNs,
            long noticeDelayNs,
            long bfdMinIntervalNs) {}

    /** The most that the device holds or does; 0 for no limit. */
    public record Limits(
            int maxPush, int hashDepth, int buckets, int maxLegs, int maxGroups, int maxIlm, int maxBfdSessions) {
        /**
         * The least limits that hold these tables. A push counts the swapped label and those of the next hop's bypass.
         * The hash depth and the buckets are 0, since a device with fewer still forwards.
         */
        public static Limits neededBy(RouterTables tables) {
            int[] byBypass = tables.nextHops().stream()
                    .mapToInt(hop -> most(hop.bypasses().stream()
                            .flatMap(bypass -> tables.groups().get(bypass.group()).members().stream())
                            .mapToInt(member -> member.leg().labelsPushed())))
                    .toArray();
            Stream<Leg> entered = tables.actions()
                    .distinct()
                    .flatMap(action -> action instanceof Action.UseGroup use
                            ? tables.groups().get(use.group()).members().stream()
                                    .map(Group.Member::leg)
                            : Stream.of((Leg) action));
            long sessions = tables.signals().stream()
                    .map(Signal::source)
                    .filter(source -> source instanceof Signal.LinkBfd || source instanceof Signal.PathBfd)
                    .count();
            return new Limits(
                    most(entered.mapToInt(leg ->
                            leg.labelsPushed() + (leg.nextHop() == Leg.LOOK_UP_AGAIN ? 0 : byBypass[leg.nextHop()]))),
                    0,
                    0,
                    most(tables.groups().stream()
                            .mapToInt(group -> group.members().size())),
                    tables.groups().size(),
                    tables.ilm().size(),
                    (int) sessions);
        }

        private static int most(IntStream counts) {
            return counts.max().orElse(0);
        }
    }
}
