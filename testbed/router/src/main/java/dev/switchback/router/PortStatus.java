package dev.switchback.router;

/**
 * The state of one port of a {@link StandaloneRouter}. It is immutable. The counts are of frames, since the router
 * started, and include the router's own BFD and ARP.
 *
 * @param name the port's name in the configuration
 * @param mac its MAC address, as in {@code 02:00:00:00:00:01}
 * @param mtu its MTU in bytes, which includes labels but not the Ethernet header
 * @param up false if the interface has no carrier, or the configuration sets the port down
 * @param received frames read from the port
 * @param sent frames that the operating system accepted for sending
 * @param overrun frames lost because the receive queue was full
 * @param refused frames that exceeded the MTU, or reached a tunnel from a sender other than its peer
 * @param unsent frames that the operating system would not send
 */
public record PortStatus(
        String name,
        String mac,
        int mtu,
        boolean up,
        long received,
        long sent,
        long overrun,
        long refused,
        long unsent) {}
