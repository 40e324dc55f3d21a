package dev.switchback.control.internal.subnet;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives known neighbours their host routes. A route to a connected subnet has a next hop with neither address nor MAC
 * address, since those are the destination's own, so it forwards only by way of these. Safe for any thread.
 */
public final class OnLinkRoutes {
    /** A host on one of the router's ports. */
    public record Neighbour(int port, List<Integer> vlans, String address, String mac) {}

    private record Place(
            int port, List<Integer> vlans, @Nullable String address) {}

    private record Destination(int trafficClass, String prefix) {}

    private final List<NextHop> nextHops;
    private final List<Group> groups;
    private final List<FecEntry> fec;
    private final Map<Place, Integer> hopByPlace = new HashMap<>();
    private final Map<Destination, Integer> entryByDestination = new HashMap<>();

    private OnLinkRoutes(RouterTables tables) {
        nextHops = new ArrayList<>(tables.nextHops());
        groups = new ArrayList<>(tables.groups());
        fec = new ArrayList<>(tables.fec());
        for (int i = 0; i < nextHops.size(); i++) {
            NextHop hop = nextHops.get(i);
            hopByPlace.putIfAbsent(new Place(hop.port(), hop.vlans(), hop.address()), i);
        }
        for (int i = 0; i < fec.size(); i++) {
            FecEntry entry = fec.get(i);
            entryByDestination.put(new Destination(entry.trafficClass(), canonical(entry.prefix())), i);
        }
    }

    /** The tables with a host route for each neighbour whose best route is to the link that it is on. */
    public static RouterTables withNeighbours(RouterTables tables, Collection<Neighbour> neighbours) {
        if (neighbours.isEmpty() || tables.nextHops().stream().noneMatch(OnLinkRoutes::isOnLink)) {
            return tables;
        }
        OnLinkRoutes routes = new OnLinkRoutes(tables);
        int[] classes = tables.fec().stream()
                .mapToInt(FecEntry::trafficClass)
                .distinct()
                .toArray();
        for (Neighbour neighbour : neighbours) {
            Arrays.stream(classes).forEach(trafficClass -> routes.add(neighbour, trafficClass));
        }
        return new RouterTables(
                tables.address(),
                tables.ports(),
                tables.signals(),
                routes.nextHops,
                routes.groups,
                tables.ilm(),
                routes.fec,
                tables.noticeHops());
    }

    /** Whether a next hop stands for every host of a link. */
    public static boolean isOnLink(NextHop hop) {
        return hop.address() == null && hop.mac() == null;
    }

    /** An IPv4 prefix has one spelling, and parsing a full table of them would take a while. */
    private static String canonical(String prefix) {
        return prefix.indexOf(':') < 0 ? prefix : Subnet.parse(prefix).toString();
    }

    private void add(Neighbour neighbour, int trafficClass) {
        Subnet host = Subnet.parse(neighbour.address());
        for (int length = host.length(); length >= 0; length--) {
            Integer best = entryByDestination.get(new Destination(
                    trafficClass, host.withLength(length).network().toString()));
            if (best != null) {
                Action general = fec.get(best).action();
                FecEntry entry = new FecEntry(trafficClass, host.toString(), toward(neighbour, general));
                if (length == host.length()) {
                    fec.set(best, entry);
                } else if (!entry.action().equals(general)) {
                    entryByDestination.put(new Destination(trafficClass, host.toString()), fec.size());
                    fec.add(entry);
                }
                return;
            }
        }
    }

    private Action toward(Neighbour neighbour, Action action) {
        if (action instanceof Leg leg) {
            return legToward(neighbour, leg);
        }
        Group group = groups.get(((Action.UseGroup) action).group());
        List<Group.Member> members = group.members().stream()
                .map(member -> new Group.Member(legToward(neighbour, member.leg()), member.weight(), member.tier()))
                .toList();
        if (members.equals(group.members())) {
            return action;
        }
        groups.add(new Group(members, group.cases(), group.exact(), group.buckets(), group.policy()));
        return new Action.UseGroup(groups.size() - 1);
    }

    private Leg legToward(Neighbour neighbour, Leg leg) {
        NextHop link = leg.nextHop() < 0 ? null : nextHops.get(leg.nextHop());
        if (link == null
                || !isOnLink(link)
                || link.port() != neighbour.port()
                || !link.vlans().equals(neighbour.vlans())) {
            return leg;
        }
        int hop = hopByPlace.computeIfAbsent(new Place(link.port(), link.vlans(), neighbour.address()), unused -> {
            nextHops.add(new NextHop(
                    link.port(), neighbour.address(), neighbour.mac(), link.vlans(), link.signal(), link.bypasses()));
            return nextHops.size() - 1;
        });
        return new Leg(leg.pop(), leg.push(), hop, leg.signals(), leg.rateLimitBps(), leg.entropy());
    }
}
