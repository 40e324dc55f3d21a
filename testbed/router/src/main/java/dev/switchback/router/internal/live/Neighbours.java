package dev.switchback.router.internal.live;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.subnet.OnLinkRoutes;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.MacAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds the MAC addresses of next hops, and of hosts on connected subnets. An address that is known is asked for again
 * now and then, and stays until another is heard: whether a neighbour is alive is for BFD to say. For the control loop's
 * thread.
 */
final class Neighbours {
    private static final long RETRY_NS = 250_000_000;
    private static final long REFRESH_NS = 30_000_000_000L;
    private static final int MOST_HOSTS = 1024;
    private static final int TRIES_FOR_A_HOST = 4;
    private static final long UNKNOWN = -1;
    private static final long GROUP_BIT = 1L << 40;

    private record Place(int port, List<Integer> vlans, Subnet address) {}

    private static final class Entry {
        long mac = UNKNOWN;
        long askAtNs = System.nanoTime();
        int unanswered;
        boolean nextHop;
    }

    private final ControlLoop loop;
    private final HostFrames.Out out;
    private final Runnable hostsChanged;
    private final Map<Place, Entry> entries = new LinkedHashMap<>();
    private final List<Place> connected = new ArrayList<>();
    private List<List<Subnet>> own = List.of();
    private long nextPollNs = System.nanoTime();

    Neighbours(ControlLoop loop, HostFrames.Out out, Runnable hostsChanged) {
        this.loop = loop;
        this.out = out;
        this.hostsChanged = hostsChanged;
    }

    /** The routes to whole links. Slow for a full table, and safe for any thread. */
    static List<FecEntry> onLinkRoutes(RouterTables tables) {
        List<FecEntry> routes = new ArrayList<>();
        for (FecEntry entry : tables.fec()) {
            Legs.of(tables, entry.action())
                    .filter(leg -> leg.nextHop() >= 0
                            && OnLinkRoutes.isOnLink(tables.nextHops().get(leg.nextHop())))
                    .forEach(leg -> routes.add(new FecEntry(entry.trafficClass(), entry.prefix(), leg)));
        }
        return routes;
    }

    /** Takes the router's new tables, before any host route is added, with their {@link #onLinkRoutes}. */
    void configure(RouterTables tables, List<FecEntry> onLink) {
        own = tables.ports().stream()
                .map(port -> port.addresses().stream().map(Subnet::parse).toList())
                .toList();
        entries.values().forEach(entry -> entry.nextHop = false);
        for (NextHop hop : tables.nextHops()) {
            if (hop.mac() == null && hop.address() != null) {
                Place place = new Place(hop.port(), hop.vlans(), Subnet.parse(hop.address()));
                Entry entry = entries.computeIfAbsent(place, unused -> new Entry());
                entry.nextHop = true;
                resolve(place, entry);
            }
        }
        connected.clear();
        for (FecEntry route : onLink) {
            NextHop link = tables.nextHops().get(((Leg) route.action()).nextHop());
            connected.add(new Place(link.port(), link.vlans(), Subnet.parse(route.prefix())));
        }
        nextPollNs = System.nanoTime();
    }

    boolean isOwn(int port, Subnet address) {
        return own.get(port).stream().anyMatch(subnet -> subnet.host().equals(address));
    }

    boolean isOwn(Subnet address) {
        return IntStream.range(0, own.size()).anyMatch(port -> isOwn(port, address));
    }

    /** Starts looking for a destination that a packet could not be sent to. */
    void seek(Subnet host) {
        connected.stream()
                .filter(link -> link.address().contains(host))
                .max(Comparator.comparingInt(link -> link.address().length()))
                .ifPresent(link -> admit(new Place(link.port(), link.vlans(), host)));
    }

    /** Notes a MAC address. A stranger is remembered only if it addressed this router, from a connected subnet. */
    void heard(int port, List<Integer> vlans, Subnet address, long mac, boolean addressedToUs) {
        Place place = new Place(port, vlans, address);
        if (addressedToUs && isConnected(place)) {
            admit(place);
        }
        Entry entry = entries.get(place);
        if (entry != null && (mac & GROUP_BIT) == 0) {
            entry.unanswered = 0;
            entry.askAtNs = System.nanoTime() + REFRESH_NS;
            if (entry.mac != mac) {
                entry.mac = mac;
                resolve(place, entry);
                if (isConnected(place)) {
                    hostsChanged.run();
                }
            }
        }
    }

    void poll(long nowNs) {
        if (nowNs - nextPollNs >= 0) {
            nextPollNs = nowNs + RETRY_NS;
            entries.entrySet().removeIf(each -> !ask(each.getKey(), each.getValue(), nowNs));
        }
    }

    List<OnLinkRoutes.Neighbour> known() {
        return entries.entrySet().stream()
                .filter(each -> each.getValue().mac != UNKNOWN)
                .map(each -> new OnLinkRoutes.Neighbour(
                        each.getKey().port(),
                        each.getKey().vlans(),
                        each.getKey().address().address(),
                        MacAddress.format(each.getValue().mac)))
                .toList();
    }

    private void admit(Place place) {
        if (entries.size() < MOST_HOSTS + loop.tables().nextHops().size() / 2
                && !isOwn(place.address())
                && entries.putIfAbsent(place, new Entry()) == null) {
            nextPollNs = System.nanoTime();
        }
    }

    private boolean isConnected(Place place) {
        return connected.stream()
                .anyMatch(link -> link.port() == place.port()
                        && link.vlans().equals(place.vlans())
                        && link.address().contains(place.address()));
    }

    private void resolve(Place place, Entry entry) {
        long mac = entry.mac;
        if (entry.nextHop && mac != UNKNOWN) {
            loop.submit(nowNs -> loop.setNeighbour(place.port(), place.address().ip(), mac));
        }
    }

    /** Returns whether the entry is worth keeping. */
    private boolean ask(Place place, Entry entry, long nowNs) {
        if (nowNs - entry.askAtNs < 0) {
            return true;
        }
        if (!entry.nextHop && entry.unanswered == TRIES_FOR_A_HOST) {
            if (entry.mac != UNKNOWN) {
                hostsChanged.run();
            }
            return false;
        }
        entry.unanswered = Math.min(TRIES_FOR_A_HOST, entry.unanswered + 1);
        entry.askAtNs = nowNs + RETRY_NS * entry.unanswered;
        long mac = MacAddress.parse(loop.tables().ports().get(place.port()).mac());
        out.send(place.port(), HostFrames.ask(mac, place.vlans(), source(place, mac), place.address()));
        return true;
    }

    /** An address in the neighbour's subnet, or else any of its family, or else one that needs no configuration. */
    private Subnet source(Place place, long mac) {
        boolean ipv6 = place.address().isIpv6();
        long interfaceId = ((mac >> 24) << 40 | 0xfffeL << 24 | (mac & 0xff_ffff)) ^ 2L << 56;
        return own.get(place.port()).stream()
                .filter(subnet -> subnet.isIpv6() == ipv6)
                .max(Comparator.comparing(subnet -> subnet.contains(place.address())))
                .orElse(ipv6 ? new Subnet(true, 0xfe80L << 48, interfaceId, 128) : Subnet.of(new byte[4]));
    }
}
