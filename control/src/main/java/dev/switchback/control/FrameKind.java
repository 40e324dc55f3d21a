package dev.switchback.control;

import dev.switchback.control.base.internal.Udp;

/** Tells the control loop's own frames from all others. */
enum FrameKind {
    BFD,
    NOTICE,
    OTHER;

    static FrameKind ofPort(int udpPort) {
        return udpPort == Udp.BFD_PORT ? BFD : udpPort == Udp.NOTICE_PORT ? NOTICE : OTHER;
    }
}
