package dev.switchback.router.internal.live;

import dev.switchback.control.config.UdpPort;
import dev.switchback.control.plan.InputException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The interfaces, tunnels and threads that a router uses.
 *
 * @param interfaces the interface of each port whose own name is not that of its interface
 * @param udpPorts more UDP ports than its configuration has
 * @param workers how many threads share out the ports; a router with both kinds of port has this many for each
 */
public record Deployment(Map<String, String> interfaces, List<UdpPort> udpPorts, int workers, Idle idle) {
    /** Ports are the interfaces of their names, served by one worker that sleeps when it can. */
    public static final Deployment DEFAULT = new Deployment(Map.of(), List.of(), 1, Idle.BLOCK);

    private static final int MAX_WORKERS = 16;

    public Deployment {
        interfaces = Collections.unmodifiableMap(new TreeMap<>(interfaces));
        udpPorts = List.copyOf(udpPorts);
        if (workers < 1 || workers > MAX_WORKERS) {
            throw new InputException("a router cannot have " + workers + " workers", "Give 1 to " + MAX_WORKERS);
        }
    }
}
