package dev.switchback.control.bfd.internal;

import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdTimers;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.agrona.DirectBuffer;
import org.agrona.collections.Int2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/** A router's sessions, and the matching of packets to them (RFC 5880, section 6.3; RFC 5881, section 3). */
public final class BfdSessions {
    private static final int LINK_BITS = 20;
    private static final int FIRST_LINK_DISCRIMINATOR = 1 << 30;

    final LoopServices services;
    final long graceNs;
    final boolean adminDownIsFailure;
    final BfdPacket outgoing = new BfdPacket();

    private final BfdPacket incoming = new BfdPacket();
    private final Int2ObjectHashMap<BfdSession> byDiscriminator = new Int2ObjectHashMap<>();
    private final Int2ObjectHashMap<List<BfdSession>> singleHopByPort = new Int2ObjectHashMap<>();

    private final Set<BfdSession> leaving = new LinkedHashSet<>();

    public BfdSessions(LoopServices services, long graceNs, boolean adminDownIsFailure) {
        this.services = services;
        this.graceNs = graceNs;
        this.adminDownIsFailure = adminDownIsFailure;
    }

    /** A discriminator that both ends of a link can work out, for sessions that start Up; 0 if it is taken. */
    public int agreedDiscriminator(int link, int member) {
        int agreed = FIRST_LINK_DISCRIMINATOR + (member << LINK_BITS) + link;
        return byDiscriminator.containsKey(agreed) ? 0 : agreed;
    }

    /** An unused discriminator, above those that plans give out or that are agreed. */
    public int randomDiscriminator() {
        int discriminator;
        do {
            discriminator = services.random().nextInt() | Integer.MIN_VALUE;
        } while (byDiscriminator.containsKey(discriminator));
        return discriminator;
    }

    /** Adds a session, which has yet to begin. It runs over an LSP if the peer's discriminator is not 0. */
    public BfdSession add(
            UdpFlow flow, long link, byte[] peer, BfdTimers timers, int discriminator, int peerDiscriminator) {
        BfdSession session = new BfdSession(this, flow, link, peer, timers, discriminator, peerDiscriminator);
        // The farewell of an earlier session with this peer would bring the new one down.
        leaving.stream().filter(session::takesOverFrom).toList().forEach(this::silence);
        byDiscriminator.put(discriminator, session);
        if (!session.overLsp) {
            singleHopByPort
                    .computeIfAbsent(flow.port(), port -> new ArrayList<>())
                    .add(session);
        }
        return session;
    }

    public void remove(BfdSession session, long nowNs) {
        leaving.add(session);
        session.end(nowNs);
        byDiscriminator.remove(session.discriminator);
        List<BfdSession> onPort = singleHopByPort.get(session.flow.port());
        if (onPort != null && !session.overLsp) {
            onPort.remove(session);
        }
    }

    /** Ends the farewell of a session that was removed. */
    void silence(BfdSession session) {
        leaving.remove(session);
        services.timers().cancel(session);
    }

    /** Takes a sound datagram, at the start of its buffer, whose TTL and port have been checked. */
    public void receive(int port, long link, DirectBuffer datagram, int payloadLength, long nowNs) {
        int offset = Udp.payloadOffset(datagram, 0);
        LoopCounter outcome = LoopCounter.BFD_MALFORMED;
        if (incoming.decode(datagram, offset, payloadLength)) {
            BfdSession session = match(port, link, datagram);
            outcome = session == null
                    ? LoopCounter.BFD_UNKNOWN_SESSION
                    : session.accept(incoming, datagram, offset, nowNs);
        }
        services.counters().count(outcome);
    }

    private @Nullable BfdSession match(int port, long link, DirectBuffer datagram) {
        boolean overLsp = Udp.isForLoopback(datagram, 0);
        if (incoming.yourDiscriminator != 0) {
            BfdSession session = byDiscriminator.get(incoming.yourDiscriminator);
            return session != null && session.overLsp == overLsp && (overLsp || session.flow.port() == port)
                    ? session
                    : null;
        }
        List<BfdSession> onPort = overLsp ? null : singleHopByPort.get(port);
        for (int i = 0; onPort != null && i < onPort.size(); i++) {
            BfdSession session = onPort.get(i);
            if (Udp.isFrom(datagram, 0, session.peer) && (session.link == link || link == Udp.POINT_TO_POINT)) {
                return session;
            }
        }
        return onPort != null && link == Udp.POINT_TO_POINT ? onlyOfItsFamily(onPort, datagram) : null;
    }

    /** On a point-to-point link the source address must not identify the session (RFC 5881, section 6). */
    private static @Nullable BfdSession onlyOfItsFamily(List<BfdSession> onPort, DirectBuffer datagram) {
        boolean ipv6 = (datagram.getByte(0) & 0xf0) == 0x60;
        BfdSession found = null;
        for (int i = 0; i < onPort.size(); i++) {
            if ((onPort.get(i).peer.length > Integer.BYTES) == ipv6) {
                if (found != null) {
                    return null;
                }
                found = onPort.get(i);
            }
        }
        return found;
    }
}
