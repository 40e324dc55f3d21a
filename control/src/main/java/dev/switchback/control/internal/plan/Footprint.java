package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a router's tables need of the hardware that holds them. */
public final class Footprint {
    private Footprint() {}

    /**
     * The least limits that hold these tables. A push counts the swapped label and those of the next hop's bypass. The
     * hash depth and the buckets are 0, since a device with fewer still forwards.
     */
    public static Device.Limits limits(RouterTables tables) {
        int[] byBypass = tables.nextHops().stream()
                .mapToInt(hop -> most(hop.bypasses().stream()
                        .flatMap(bypass -> Legs.of(tables.groups().get(bypass.group())))
                        .mapToInt(Legs::labelsPushed)))
                .toArray();
        int push = most(Legs.actions(tables)
                .distinct()
                .flatMap(action -> Legs.of(tables, action))
                .mapToInt(leg ->
                        Legs.labelsPushed(leg) + (leg.nextHop() == Leg.LOOK_UP_AGAIN ? 0 : byBypass[leg.nextHop()])));
        long sessions = tables.signals().stream().filter(Footprint::session).count();
        return new Device.Limits(
                push, 0, 0, legs(tables), tables.groups().size(), tables.ilm().size(), (int) sessions);
    }

    /** The limits of a device that these tables exceed, each as a sentence that starts with its key in a device file. */
    public static List<String> beyond(Device device, RouterTables tables) {
        Device.Limits limits = device.limits();
        if (limits.equals(Device.IDEAL.limits())) {
            return List.of();
        }
        Device.Limits needed = limits(tables);
        return Stream.of(
                        exceeded("max_push", limits.maxPush(), needed.maxPush(), "labels in one push"),
                        exceeded("max_legs", limits.maxLegs(), needed.maxLegs(), "legs in one group"),
                        exceeded("max_groups", limits.maxGroups(), needed.maxGroups(), "groups"),
                        exceeded("max_ilm", limits.maxIlm(), needed.maxIlm(), "incoming labels"),
                        exceeded("max_bfd_sessions", limits.maxBfdSessions(), needed.maxBfdSessions(), "BFD sessions"))
                .flatMap(Optional::stream)
                .toList();
    }

    /** The most labels that one leg or BFD session pushes. */
    public static int stackDepth(RouterTables tables) {
        IntStream byLegs = Stream.concat(tables.groups().stream().flatMap(Legs::of), Legs.actions(tables))
                .mapToInt(action -> action instanceof Leg leg ? Legs.labelsPushed(leg) : 0);
        IntStream bySessions = tables.signals().stream()
                .mapToInt(signal -> signal.source() instanceof Signal.PathBfd bfd
                        ? bfd.labels().size()
                        : 0);
        return most(IntStream.concat(byLegs, bySessions));
    }

    /** The most legs in one group. */
    public static int legs(RouterTables tables) {
        return most(tables.groups().stream().mapToInt(group -> group.members().size()));
    }

    /** Whether a signal needs a BFD session. */
    public static boolean session(Signal signal) {
        return signal.source() instanceof Signal.LinkBfd || signal.source() instanceof Signal.PathBfd;
    }

    private static Optional<String> exceeded(String key, int limit, int needed, String what) {
        return limit > 0 && needed > limit
                ? Optional.of(key + " is " + limit + ", but the tables need " + needed + " " + what)
                : Optional.empty();
    }

    private static int most(IntStream counts) {
        return counts.max().orElse(0);
    }
}
