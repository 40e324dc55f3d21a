package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import java.nio.ByteOrder;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * A neighbour of one router: a port, a prebuilt Ethernet header, an MTU and a signal. Made by
 * {@link Router#addNextHop}, and compared by identity. Any thread may call its methods.
 */
public final class NextHop {
    /** The MAC address of a neighbour that has not answered yet. */
    public static final long UNRESOLVED = -1;

    final InstalledHop installed;
    private final int port;
    private final long sourceMac;
    private final int mtu;
    private final int signal;
    private final int[] tags;
    private volatile byte[] header;
    private volatile long mac = UNRESOLVED;

    NextHop(InstalledHop installed, int port, long sourceMac, int mtu, int signal, int[] tags) {
        this.installed = installed;
        this.port = port;
        this.sourceMac = sourceMac;
        this.mtu = mtu;
        this.signal = signal;
        this.tags = tags;
        this.header = Ethernet.header(MacAddress.BROADCAST, sourceMac, tags);
    }

    /** The output port. */
    public int port() {
        return port;
    }

    /** The neighbour's MAC address, or {@link #UNRESOLVED}. */
    public long mac() {
        return mac;
    }

    /** The longest packet that it takes, labels included. */
    public int mtu() {
        return mtu;
    }

    /** The signal that says whether it is up, or {@link Router#NO_SIGNAL}. */
    public int signal() {
        return signal;
    }

    /**
     * Builds the frame that carries a locally made IP packet to this neighbour, whatever its signal and bypass say.
     * The labels get TTL 255, and label 3 is left out. A neighbour that was never resolved is addressed by broadcast.
     *
     * @param labels top first; may be empty
     * @return the length of the frame written to {@code out}, which must not overlap the packet
     */
    public int encapsulate(
            int[] labels,
            int trafficClass,
            DirectBuffer ipPacket,
            int offset,
            int length,
            MutableDirectBuffer out,
            int outOffset) {
        Require.range("the traffic class", trafficClass, 0, Mpls.CLASSES - 1);
        Objects.checkFromIndexSize(offset, Require.range("the length", length, 1, Port.MAX_MTU), ipPacket.capacity());
        byte[] addresses = header;
        out.putBytes(outOffset, addresses);
        int typeAt = outOffset + addresses.length;
        int at = typeAt + Short.BYTES;
        int type = Ethernet.typeOfIp(ipPacket.getByte(offset) & 0xFF);
        for (int label : labels) {
            if (Leg.checkLabel(label) != Mpls.IMPLICIT_NULL) {
                out.putInt(at, Mpls.entry(label, trafficClass, false, Mpls.MAX_TTL), ByteOrder.BIG_ENDIAN);
                at += Mpls.BYTES;
                type = Ethernet.MPLS;
            }
        }
        if (type == Ethernet.MPLS) {
            int last = at - Mpls.BYTES;
            out.putInt(last, out.getInt(last, ByteOrder.BIG_ENDIAN) | Mpls.BOTTOM, ByteOrder.BIG_ENDIAN);
        }
        out.putShort(typeAt, (short) type, ByteOrder.BIG_ENDIAN);
        out.putBytes(at, ipPacket, offset, length);
        return at + length - outOffset;
    }

    byte[] header() {
        return header;
    }

    /** The old header outlives {@link #UNRESOLVED}, for a worker that has just seen the old address. */
    void setMac(long address) {
        if (address != UNRESOLVED) {
            header = Ethernet.header(address, sourceMac, tags);
        }
        mac = address;
    }

    @Override
    public String toString() {
        long address = mac;
        return (address == UNRESOLVED ? "an unresolved neighbour" : MacAddress.format(address)) + " on port " + port;
    }
}
