package dev.switchback.control.internal.subnet;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.control.plan.internal.IndexedTables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives known neighbours their host routes. A route to a connected subnet has a next hop with neither address nor MAC
 * address, since those are the destination's own, so it forwards only by way of these. Making one reads the tables whole,
 * and each neighbour after that costs one small edit. For one thread at a time.
 */
public final class OnLinkRoutes {
    private static final int CLASSES = 8;

    private final IndexedTables configured;
    private final Map<Place, Integer> configuredHops = new HashMap<>();
    private final Map<String, Host> hosts = new HashMap<>();
    private final FreePositions hops;
    private final FreePositions groups;
    private final RouterTables first;

    /** A host on one of the router's ports. */
    public record Neighbour(int port, List<Integer> vlans, String address, String mac) {}

    private record Place(
            int port, List<Integer> vlans, @Nullable String address) {}

    /** The neighbours are those known so far, and the tables hold none of their routes. */
    public OnLinkRoutes(RouterTables tables, Collection<Neighbour> neighbours) {
        configured = new IndexedTables(tables);
        hops = new FreePositions(tables.nextHops().size());
        groups = new FreePositions(tables.groups().size());
        for (int i = 0; i < tables.nextHops().size(); i++) {
            NextHop hop = tables.nextHops().get(i);
            configuredHops.putIfAbsent(new Place(hop.port(), hop.vlans(), hop.address()), i);
        }
        TableEdit.Builder edit = TableEdit.builder();
        neighbours.stream()
                .collect(Collectors.groupingBy(Neighbour::address, LinkedHashMap::new, Collectors.toList()))
                .forEach((address, alike) -> hosts.put(address, new Host(address, alike, edit)));
        TableEdit all = edit.build();
        first = all.size() == 0 ? tables : configured.preview(all).tables();
    }

    /** The tables with a host route for each neighbour whose best route is to the link that it is on. */
    public static RouterTables withNeighbours(RouterTables tables, Collection<Neighbour> neighbours) {
        return neighbours.isEmpty() || tables.nextHops().stream().noneMatch(OnLinkRoutes::isOnLink)
                ? tables
                : new OnLinkRoutes(tables, neighbours).tables();
    }

    /** Whether a next hop stands for every host of a link. */
    public static boolean isOnLink(NextHop hop) {
        return hop.address() == null && hop.mac() == null;
    }

    /** The tables with the routes of the neighbours that this was made with. */
    public RouterTables tables() {
        return first;
    }

    /** The neighbours as they are now. */
    public List<Neighbour> neighbours() {
        return hosts.values().stream().flatMap(host -> host.neighbours.stream()).toList();
    }

    /**
     * Adds a neighbour, changes its MAC address or forgets it. If that changes the tables, {@code apply} gets the edit.
     * If that throws, nothing has changed here.
     */
    public void update(Neighbour neighbour, boolean known, Consumer<TableEdit> apply) {
        String address = neighbour.address();
        Host old = hosts.getOrDefault(address, new Host(address, List.of(), TableEdit.builder()));
        List<Neighbour> alike = new ArrayList<>(old.neighbours);
        alike.removeIf(each -> each.port() == neighbour.port() && each.vlans().equals(neighbour.vlans()));
        if (known) {
            alike.add(neighbour);
        }
        TableEdit.Builder edit = TableEdit.builder();
        old.withdraw(edit);
        int hopsBefore = hops.end;
        int groupsBefore = groups.end;
        Host host = new Host(address, alike, edit);
        try {
            Optional.of(edit.build()).filter(built -> built.size() > 0).ifPresent(apply);
        } catch (RuntimeException e) {
            hops.undo(host.ownHops.values(), hopsBefore);
            groups.undo(host.ownGroups, groupsBefore);
            throw e;
        }
        hops.free.addAll(old.ownHops.values());
        groups.free.addAll(old.ownGroups);
        hosts.compute(address, (unused, replaced) -> alike.isEmpty() ? null : host);
    }

    private @Nullable FecEntry configuredRoute(int trafficClass, Subnet subnet) {
        int position = configured.positionOf(new TableEdit.Destination(trafficClass, subnet.toString()));
        return position == RouterTables.NONE ? null : configured.tables().fec().get(position);
    }

    /** Positions beyond the configured ones. No edit removes a next hop or a group, so positions are used again. */
    private static final class FreePositions {
        final Deque<Integer> free = new ArrayDeque<>();
        int end;

        FreePositions(int end) {
            this.end = end;
        }

        int take() {
            return free.isEmpty() ? end++ : free.remove();
        }

        void undo(Collection<Integer> taken, int endBefore) {
            end = endBefore;
            taken.stream().filter(position -> position < endBefore).forEach(free::add);
        }
    }

    /** The routes, groups and next hops that one address has been given. It may be a neighbour on several links. */
    private final class Host {
        final List<Neighbour> neighbours;
        final Map<Place, Integer> ownHops = new HashMap<>();
        final List<Integer> ownGroups = new ArrayList<>();

        private final Subnet address;
        private final List<Integer> routedClasses = new ArrayList<>();

        /** Adds to the edit all that the neighbours need. */
        Host(String address, List<Neighbour> neighbours, TableEdit.Builder edit) {
            this.address = Subnet.parse(address);
            this.neighbours = neighbours;
            for (int each = RouterTables.ANY_CLASS; each < CLASSES && !neighbours.isEmpty(); each++) {
                route(each, edit);
            }
        }

        void withdraw(TableEdit.Builder edit) {
            for (int trafficClass : routedClasses) {
                FecEntry own = configuredRoute(trafficClass, address);
                if (own == null) {
                    edit.removeRoute(trafficClass, address.toString());
                } else {
                    edit.setRoute(own);
                }
            }
            ownGroups.forEach(group -> edit.setGroup(group, new Group(List.of())));
        }

        private void route(int trafficClass, TableEdit.Builder edit) {
            for (int length = address.length(); length >= 0; length--) {
                FecEntry best =
                        configuredRoute(trafficClass, address.withLength(length).network());
                if (best != null) {
                    Action action = toward(best.action(), edit);
                    if (!action.equals(best.action())) {
                        edit.setRoute(new FecEntry(trafficClass, address.toString(), action));
                        routedClasses.add(trafficClass);
                    }
                    return;
                }
            }
        }

        private Action toward(Action action, TableEdit.Builder edit) {
            return action instanceof Leg leg
                    ? legToward(leg, edit)
                    : new Action.UseGroup(groupToward(Legs.groupOf(action), edit));
        }

        private int groupToward(int position, TableEdit.Builder edit) {
            Group group = configured.tables().groups().get(position);
            Group own = Legs.map(group, leg -> legToward(leg, edit));
            if (own.equals(group)) {
                return position;
            }
            int added = groups.take();
            ownGroups.add(added);
            edit.setGroup(added, own);
            return added;
        }

        private Leg legToward(Leg leg, TableEdit.Builder edit) {
            if (leg.nextHop() < 0) {
                return leg.nextHop() == Leg.VIA_GROUP ? leg.viaGroup(groupToward(leg.nextGroup(), edit)) : leg;
            }
            NextHop link = configured.tables().nextHops().get(leg.nextHop());
            for (Neighbour neighbour : neighbours) {
                if (isOnLink(link)
                        && link.port() == neighbour.port()
                        && link.vlans().equals(neighbour.vlans())) {
                    int hop = hopTo(neighbour, link, edit);
                    return new Leg(leg.pop(), leg.push(), hop, leg.signals(), leg.rateLimitBps(), leg.entropy());
                }
            }
            return leg;
        }

        private int hopTo(Neighbour neighbour, NextHop link, TableEdit.Builder edit) {
            Place place = new Place(link.port(), link.vlans(), neighbour.address());
            Integer given = configuredHops.get(place);
            return given != null
                    ? given
                    : ownHops.computeIfAbsent(place, unused -> {
                        int added = hops.take();
                        edit.setNextHop(
                                added,
                                new NextHop(
                                        link.port(),
                                        neighbour.address(),
                                        neighbour.mac(),
                                        link.vlans(),
                                        link.signal(),
                                        link.bypasses(),
                                        link.vlanTypes()));
                        return added;
                    });
        }
    }
}
