package dev.switchback.router.internal.live;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.subnet.OnLinkRoutes;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.router.internal.port.FrameHeaders;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the MAC addresses of next hops, and of hosts on connected subnets. An address that is known is asked for again
 * now and then, and stays until another is heard: whether a neighbour is alive is for BFD to say. For the control loop's
 * thread.
 */
final class NeighbourResolver {
    private static final long RETRY_NS = 250_000_000;
    private static final long REFRESH_NS = 30_000_000_000L;
    private static final int MAX_HOSTS = 1024;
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
    private final Listener listener;
    private final Map<Place, Entry> entries = new LinkedHashMap<>();
    private AttachedLinks links = AttachedLinks.NONE;
    private long nextPollNs = System.nanoTime();

    /** Hears of each MAC address that is learnt, changed or forgotten. */
    interface Listener {
        void neighbourChanged(OnLinkRoutes.Neighbour neighbour, boolean known);
    }

    /**
     * What one version of the tables says of the router's links, and how its next hops differ from the version before.
     * Immutable.
     */
    static final class AttachedLinks {
        static final AttachedLinks NONE = new AttachedLinks();

        private final List<List<Subnet>> own = new ArrayList<>();
        private final List<Place> connected = new ArrayList<>();
        private final Set<Place> nextHops = new LinkedHashSet<>();
        private final Map<List<Object>, List<Integer>> tagTypes = new HashMap<>();
        private final List<Place> added = new ArrayList<>();
        private final List<Place> removed = new ArrayList<>();

        private AttachedLinks() {}

        /** Reads tables whole, before any host route is added. Slow for a full table, and safe for any thread. */
        AttachedLinks(AttachedLinks before, RouterTables tables) {
            tables.ports()
                    .forEach(port ->
                            own.add(port.addresses().stream().map(Subnet::parse).toList()));
            for (NextHop hop : tables.nextHops()) {
                tagTypes.put(List.of(hop.port(), hop.vlans()), hop.typesOfTags());
                if (hop.mac() == null && hop.address() != null) {
                    nextHops.add(new Place(hop.port(), hop.vlans(), Subnet.parse(hop.address())));
                }
            }
            nextHops.stream().filter(place -> !before.nextHops.contains(place)).forEach(added::add);
            before.nextHops.stream().filter(place -> !nextHops.contains(place)).forEach(removed::add);
            for (FecEntry entry : tables.fec()) {
                Legs.of(tables, entry.action())
                        .filter(leg -> leg.nextHop() >= 0)
                        .map(leg -> tables.nextHops().get(leg.nextHop()))
                        .filter(OnLinkRoutes::isOnLink)
                        .forEach(
                                hop -> connected.add(new Place(hop.port(), hop.vlans(), Subnet.parse(entry.prefix()))));
            }
        }
    }

    NeighbourResolver(ControlLoop loop, HostFrames.Out out, Listener listener) {
        this.loop = loop;
        this.out = out;
        this.listener = listener;
    }

    /** Follows new tables, whose links were compared with the last ones given here. */
    void configure(AttachedLinks next) {
        links = next;
        next.removed.forEach(place -> Objects.requireNonNull(entries.get(place)).nextHop = false);
        for (Place place : next.added) {
            Entry entry = entries.computeIfAbsent(place, unused -> new Entry());
            entry.nextHop = true;
            resolve(place, entry);
            nextPollNs = System.nanoTime();
        }
    }

    boolean isOwn(int port, Subnet address) {
        return links.own.get(port).stream().anyMatch(subnet -> subnet.host().equals(address));
    }

    boolean isOwn(Subnet address) {
        return IntStream.range(0, links.own.size()).anyMatch(port -> isOwn(port, address));
    }

    /** Starts looking for a destination that a packet could not be sent to. */
    void seek(Subnet host) {
        links.connected.stream()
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
                listener.neighbourChanged(neighbour(place, entry), true);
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
                .map(each -> neighbour(each.getKey(), each.getValue()))
                .toList();
    }

    private static OnLinkRoutes.Neighbour neighbour(Place place, Entry entry) {
        return new OnLinkRoutes.Neighbour(
                place.port(), place.vlans(), place.address().address(), MacAddress.format(entry.mac));
    }

    private void admit(Place place) {
        if (entries.size() < MAX_HOSTS + links.nextHops.size()
                && !isOwn(place.address())
                && entries.putIfAbsent(place, new Entry()) == null) {
            nextPollNs = System.nanoTime();
        }
    }

    private boolean isConnected(Place place) {
        return links.connected.stream()
                .anyMatch(link -> link.port() == place.port()
                        && link.vlans().equals(place.vlans())
                        && link.address().contains(place.address()));
    }

    private void resolve(Place place, Entry entry) {
        long mac = entry.mac;
        if (entry.nextHop && mac != UNKNOWN) {
            loop.submit(nowNs -> loop.setNeighbour(
                    place.port(), place.vlans(), place.address().ip(), mac));
        }
    }

    /** Returns whether the entry is worth keeping. */
    private boolean ask(Place place, Entry entry, long nowNs) {
        if (nowNs - entry.askAtNs < 0) {
            return true;
        }
        if (!entry.nextHop && entry.unanswered == TRIES_FOR_A_HOST) {
            if (entry.mac != UNKNOWN) {
                listener.neighbourChanged(neighbour(place, entry), false);
            }
            return false;
        }
        entry.unanswered = Math.min(TRIES_FOR_A_HOST, entry.unanswered + 1);
        entry.askAtNs = nowNs + RETRY_NS * entry.unanswered;
        long mac = MacAddress.parse(loop.tables().ports().get(place.port()).mac());
        List<Integer> types = links.tagTypes.getOrDefault(
                List.of(place.port(), place.vlans()),
                Collections.nCopies(place.vlans().size(), FrameHeaders.VLAN));
        out.send(place.port(), HostFrames.ask(mac, place.vlans(), types, source(place, mac), place.address()));
        return true;
    }

    /** An address in the neighbour's subnet, or else any of its family, or else one that needs no configuration. */
    private Subnet source(Place place, long mac) {
        boolean ipv6 = place.address().isIpv6();
        long interfaceId = ((mac >> 24) << 40 | 0xfffeL << 24 | (mac & 0xff_ffff)) ^ 2L << 56;
        return links.own.get(place.port()).stream()
                .filter(subnet -> subnet.isIpv6() == ipv6)
                .max(Comparator.comparing(subnet -> subnet.contains(place.address())))
                .orElse(ipv6 ? new Subnet(true, 0xfe80L << 48, interfaceId, 128) : Subnet.of(new byte[4]));
    }
}
