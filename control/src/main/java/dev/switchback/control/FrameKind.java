package dev.switchback.control;

import dev.switchback.control.base.internal.Udp;
import org.agrona.DirectBuffer;

/** Tells the control loop's own frames from all others. */
public enum FrameKind {
    BFD,
    NOTICE,
    OTHER;

    /** The kind of an Ethernet frame, by the UDP port beneath any VLAN tags and labels. */
    public static FrameKind of(DirectBuffer frame, int offset, int length) {
        int end = offset + length;
        return ofPort(Udp.destinationPort(frame, Udp.findIp(frame, offset, end), end));
    }

    static FrameKind ofPort(int udpPort) {
        return udpPort == Udp.BFD_PORT ? BFD : udpPort == Udp.NOTICE_PORT ? NOTICE : OTHER;
    }
}
