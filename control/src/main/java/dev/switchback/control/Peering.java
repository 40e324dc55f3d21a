package dev.switchback.control;

import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.bfd.internal.BfdSession;
import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.notice.internal.FloodingNeighbour;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.control.plan.internal.InterfaceAddress;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One BFD session with what hangs on it: a signal, and on a link of the network the neighbour that gets notices. */
final class Peering {
    private static final int FIRST_SOURCE_PORT = 49_152;
    private static final int SOURCE_PORTS = 16_384;
    private static final IpAddress LOOPBACK = IpAddress.parse("127.0.0.1");

    final Key key;
    final BfdSession session;
    final int sourcePort;
    LiveSignal signal;

    @Nullable
    FloodingNeighbour neighbour;

    /** What makes a session the same one in other tables. A path's has no port, and a link's no discriminators. */
    record Key(
            IpAddress source,
            IpAddress peer,
            int port,
            List<Integer> vlans,
            int link,
            int member,
            int discriminator,
            int peerDiscriminator) {
        /** Null for a signal that is not BFD's. */
        static @Nullable Key of(RouterTables tables, Signal signal) {
            if (signal.source() instanceof Signal.PathBfd bfd) {
                return new Key(
                        IpAddress.parse(tables.address()),
                        IpAddress.parse(bfd.peer()),
                        RouterTables.NONE,
                        List.of(),
                        RouterTables.NONE,
                        0,
                        bfd.discriminator(),
                        bfd.peerDiscriminator());
            }
            if (signal.source() instanceof Signal.LinkBfd bfd) {
                int port = tables.nextHops().get(bfd.nextHop()).port();
                IpAddress peer = IpAddress.parse(bfd.peer());
                return new Key(
                        InterfaceAddress.sourceFor(tables, port, peer).orElseThrow(),
                        peer,
                        port,
                        tables.nextHops().get(bfd.nextHop()).vlans(),
                        tables.ports().get(port).link(),
                        Members.placeOf(tables, port),
                        0,
                        0);
            }
            return null;
        }

        boolean overLsp() {
            return discriminator != 0;
        }

        UdpFlow bfdFlow(NextHop hop, List<Integer> labels, int sourcePort) {
            UdpFlow.Header header = overLsp()
                    ? new UdpFlow.Header(source, LOOPBACK, 1, sourcePort, Udp.BFD_PORT)
                    : new UdpFlow.Header(source, peer, Udp.NEIGHBOUR_TTL, sourcePort, Udp.BFD_PORT);
            return new UdpFlow(hop, Installer.ints(labels), header);
        }

        UdpFlow noticeFlow(NextHop hop) {
            return new UdpFlow(
                    hop,
                    new int[0],
                    new UdpFlow.Header(source, peer, Udp.NEIGHBOUR_TTL, Udp.NOTICE_PORT, Udp.NOTICE_PORT));
        }
    }

    record Status(
            String signal,
            String peer,
            boolean authenticated,
            BfdState state,
            int diagnostic,
            long discriminator,
            long transmitIntervalNs,
            long detectionTimeNs,
            long received,
            long falls)
            implements BfdStatus {}

    Peering(Key key, BfdSession session, int sourcePort, LiveSignal signal) {
        this.key = key;
        this.session = session;
        this.sourcePort = sourcePort;
        this.signal = signal;
    }

    BfdStatus status() {
        return new Status(
                signal.name,
                key.peer().toString(),
                session.key() != null,
                session.state(),
                session.diagnostic(),
                session.discriminator(),
                session.transmitIntervalNs(),
                session.detectionTimeNs(),
                session.received(),
                session.falls());
    }

    /** Claims a source port: one of its own while they last (RFC 5881, section 4), and then evenly shared. */
    static int claimSourcePort(BitSet taken) {
        int index = taken.nextClearBit(0);
        taken.set(index);
        return index;
    }

    static int udpPort(int claimed) {
        return FIRST_SOURCE_PORT + claimed % SOURCE_PORTS;
    }
}
