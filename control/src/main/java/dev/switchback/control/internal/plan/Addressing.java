package dev.switchback.control.internal.plan;

import java.util.Locale;

/**
 * The addresses in a computed plan.
 *
 * <pre>
 *   hosts of node n      10.(n / 256).(n % 256).0/24; the router is .1 and the traffic source .2
 *   router n             172.16.0.1 + n
 *   near end of arc a    100.64.0.0 + a, in a /31
 *   port p of router n   02:00:nn:nn:pp:pp; its host is 02:01:nn:nn:00:00
 * </pre>
 */
public final class Addressing {
    /** The port that faces a node's hosts. */
    public static final int HOST_PORT = 0;

    private static final int HOSTS = 10 << 24;
    private static final int ROUTERS = 172 << 24 | 16 << 16 | 1;
    private static final int ARCS = 100 << 24 | 64 << 16;

    private Addressing() {}

    /** One of the 256 addresses of a node's hosts. */
    public static int host(int node, int last) {
        return HOSTS | node << 8 | last;
    }

    public static String prefix(int node) {
        return dotted(host(node, 0)) + "/24";
    }

    public static String router(int node) {
        return dotted(ROUTERS + node);
    }

    public static String nearEnd(int arc) {
        return dotted(ARCS + arc);
    }

    public static String portMac(int node, int port) {
        return mac(0, node, port);
    }

    public static String hostMac(int node) {
        return mac(1, node, 0);
    }

    public static String dotted(int address) {
        return (address >>> 24) + "." + (address >> 16 & 255) + "." + (address >> 8 & 255) + "." + (address & 255);
    }

    private static String mac(int kind, int node, int port) {
        return String.format(
                Locale.ROOT, "02:%02x:%02x:%02x:%02x:%02x", kind, node >> 8, node & 255, port >> 8, port & 255);
    }

    /** The TTL of test traffic. A loop lasts as long as it does, so it is no higher than a detour through every router needs. */
    public static int ttl(int routers) {
        return Math.min(255, Math.max(64, 2 * routers));
    }
}
