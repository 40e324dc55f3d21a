package dev.switchback.control.notice.internal;

import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdKey;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2IntCounterMap;
import org.jspecify.annotations.Nullable;

/**
 * What one router knows of every link, kept up to date by reliable flooding in the manner of OSPF (RFC 2328, section 13).
 *
 * <p>It holds the newest notice from each end of each link, and a link is down while either end says so. Neighbours
 * exchange all they hold when their link comes up, which mends a partition. A router that hears a notice of its own from
 * before its restart sends a newer one. Only a notice of failure is limited in hops: a notice of repair must reach every
 * router that heard of the failure, by whatever way is left. A change costs O(links) frames over the whole network.
 */
public final class Flooding {
    private static final int MAX_HELD = 1 << 18;

    private final LoopServices services;
    private final long delayNs;
    private final Listener listener;
    private final Map<Long, Notice> held = new LinkedHashMap<>();
    private final Int2IntCounterMap endsDown = new Int2IntCounterMap(0);
    private final List<FloodingNeighbour> neighbours = new ArrayList<>();
    private final Deque<Delayed> delayed = new ArrayDeque<>();
    private final Timer delay = Timer.of(this::processDelayed);
    private int self;
    private int range;

    /** Hears when a link comes to be known as down, or no longer is. */
    public interface Listener {
        void linkChanged(int link, boolean up, long nowNs);
    }

    private record Delayed(long dueNs, FloodingNeighbour from, Notice notice) {}

    /** A notice from a neighbour takes {@code delayNs} to process. */
    public Flooding(LoopServices services, long delayNs, Listener listener) {
        this.services = services;
        this.delayNs = delayNs;
        this.listener = listener;
    }

    /** Sets the router's address and how far its notices go, and withdraws what it said of links no longer its own. */
    public void configure(int address, int hops, Set<Integer> ownLinks, long nowNs) {
        for (Notice notice : List.copyOf(held.values())) {
            if (notice.origin() == self && (address != self || !ownLinks.contains(notice.link()))) {
                announce(notice.link(), true, nowNs);
            }
        }
        self = address;
        range = hops;
    }

    /** Adds a neighbour, which is not live yet. */
    public FloodingNeighbour add(UdpFlow flow, byte[] address, Supplier<@Nullable BfdKey> key) {
        FloodingNeighbour neighbour = new FloodingNeighbour(services, flow, address, key);
        neighbours.add(neighbour);
        return neighbour;
    }

    public void remove(FloodingNeighbour neighbour, long nowNs) {
        setLive(neighbour, false, nowNs);
        neighbours.remove(neighbour);
    }

    public void setLive(FloodingNeighbour neighbour, boolean live, long nowNs) {
        if (neighbour.live != live) {
            neighbour.live = live;
            neighbour.reset();
            for (Notice notice : held.values()) {
                offer(neighbour, notice, nowNs);
            }
        }
    }

    /** States the condition of one of the router's own links. */
    public void announce(int link, boolean up, long nowNs) {
        Notice last = held.get(Notice.key(link, self));
        if (up == (last != null && last.down())) {
            boolean lastWasHeard = last != null && (last.hops() != Notice.LAST_HOP || range > 0);
            int hops = up && lastWasHeard ? Notice.UNLIMITED : downHops();
            accept(new Notice(link, self, last == null ? 1 : last.sequence() + 1, !up, hops), null, nowNs);
        }
    }

    public boolean isUp(int link) {
        return endsDown.get(link) == 0;
    }

    public BitSet linksDown() {
        BitSet down = new BitSet();
        endsDown.forEach((link, ends) -> down.set(link));
        return down;
    }

    /** Whether every notice has been processed and acknowledged. */
    public boolean settled() {
        return delayed.isEmpty() && neighbours.stream().noneMatch(FloodingNeighbour::scheduled);
    }

    /** Takes a sound datagram, at the start of its buffer, whose TTL has been checked. */
    public void receive(int port, DirectBuffer datagram, int payloadLength, long nowNs) {
        int offset = Udp.payloadOffset(datagram, 0);
        FloodingNeighbour from = sender(port, datagram);
        NoticeFrame frame = NoticeFrame.decode(datagram, offset, payloadLength);
        if (from == null || frame == null) {
            services.counters().count(from == null ? LoopCounter.NOTICES_WRONG_PEER : LoopCounter.NOTICES_MALFORMED);
        } else if (!NoticeFrame.isAuthentic(datagram, offset, payloadLength, from.key())) {
            services.counters().count(LoopCounter.NOTICES_BAD_AUTHENTICATION);
        } else if (frame.acknowledges()) {
            from.acknowledged(frame.notices());
        } else if (delayed.size() >= MAX_HELD) {
            services.counters().count(LoopCounter.NOTICES_OVERFLOWED);
        } else {
            from.acknowledge(frame.notices());
            frame.notices().forEach(notice -> delayed.add(new Delayed(nowNs + delayNs, from, notice)));
            processDelayed(nowNs);
        }
    }

    private @Nullable FloodingNeighbour sender(int port, DirectBuffer datagram) {
        for (FloodingNeighbour neighbour : neighbours) {
            if (neighbour.port() == port && Udp.isFrom(datagram, 0, neighbour.address)) {
                return neighbour;
            }
        }
        return null;
    }

    private void processDelayed(long nowNs) {
        while (!delayed.isEmpty() && delayed.getFirst().dueNs <= nowNs) {
            Delayed next = delayed.removeFirst();
            services.counters().count(LoopCounter.NOTICES_RECEIVED);
            process(next.from, next.notice, nowNs);
        }
        services.timers().schedule(delay, delayed.isEmpty() ? Timer.NEVER : delayed.getFirst().dueNs);
    }

    private void process(FloodingNeighbour from, Notice notice, long nowNs) {
        Notice known = held.get(notice.key());
        int age = known == null ? 1 : Notice.BY_AGE.compare(notice, known);
        if (known != null && age < 0) {
            // Even out of range: the neighbour's notice may come from a restart, and its origin must learn to outbid
            // ours.
            from.send(known.passedOn(), nowNs);
        } else if (known == null && held.size() >= MAX_HELD) {
            services.counters().count(LoopCounter.NOTICES_OVERFLOWED);
        } else if (notice.origin() == self) {
            if (age > 0) {
                outbid(notice, known != null && known.down(), from, nowNs);
            }
        } else if (known == null || age > 0 || notice.hops() > known.hops()) {
            accept(notice, from, nowNs);
        }
    }

    private void outbid(Notice stale, boolean down, FloodingNeighbour from, long nowNs) {
        Notice fresh = new Notice(stale.link(), self, stale.sequence() + 1, down, down ? downHops() : Notice.UNLIMITED);
        accept(fresh, null, nowNs);
        from.send(fresh.passedOn(), nowNs);
    }

    private int downHops() {
        return Math.min(range + 1, Notice.UNLIMITED);
    }

    private void accept(Notice notice, @Nullable FloodingNeighbour from, long nowNs) {
        Notice replaced = held.put(notice.key(), notice);
        for (FloodingNeighbour neighbour : neighbours) {
            if (!neighbour.equals(from)) {
                offer(neighbour, notice, nowNs);
            }
        }
        boolean wasUp = isUp(notice.link());
        endsDown.addAndGet(
                notice.link(),
                (notice.takesLinkDown() ? 1 : 0) - (replaced != null && replaced.takesLinkDown() ? 1 : 0));
        if (wasUp != isUp(notice.link())) {
            listener.linkChanged(notice.link(), !wasUp, nowNs);
        }
    }

    private static void offer(FloodingNeighbour neighbour, Notice notice, long nowNs) {
        if (notice.hops() != Notice.LAST_HOP) {
            neighbour.send(notice.passedOn(), nowNs);
        }
    }
}
