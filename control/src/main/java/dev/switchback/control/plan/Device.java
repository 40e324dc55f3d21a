package dev.switchback.control.plan;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The timing and the limits of a router's hardware. */
public record Device(String name, Timing timing, Limits limits) {
    /** Takes no time and has no limits. */
    public static final Device IDEAL =
            new Device("ideal", new Timing(0, 0, 0, 0, 0, 0), new Limits(0, 0, 0, 0, 0, 0, 0));

    /** The limits that these tables exceed, each as a sentence that starts with its key in a device file. */
    public List<String> violations(RouterTables tables) {
        int legs = tables.groups().stream().mapToInt(group -> group.members().size()).max().orElse(0);
        long sessions = tables.signals().stream()
                .map(Signal::source)
                .filter(source -> source instanceof Signal.LinkBfd || source instanceof Signal.PathBfd)
                .count();
        return Stream.of(
                        exceeded("max_push", limits.maxPush, tables.deepestPush(), "labels in one push"),
                        exceeded("max_legs", limits.maxLegs, legs, "legs in one group"),
                        exceeded("max_groups", limits.maxGroups, tables.groups().size(), "groups"),
                        exceeded("max_ilm", limits.maxIlm, tables.ilm().size(), "incoming labels"),
                        exceeded("max_bfd_sessions", limits.maxBfdSessions, sessions, "BFD sessions"))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<String> exceeded(String key, int limit, long needed, String what) {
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
            int maxPush, int hashDepth, int buckets, int maxLegs, int maxGroups, int maxIlm, int maxBfdSessions) {}
}
