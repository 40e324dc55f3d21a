package dev.switchback.router.internal.live;

import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.RouterTables;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A running router at one moment.
 *
 * @param dropped by reason
 * @param control the control loop's counters, such as BFD packets discarded
 * @param signals whether each is up, by name
 * @param traffic of the first thousand labels and the first thousand routes, by label or prefix
 * @param perPacket the frames that took the engine's slower per-packet path
 * @param program the packet program's own counters
 * @param programFailure the first thing that the program threw, or null
 */
public record RouterStatus(
        long received,
        long forwarded,
        long punted,
        Map<String, Long> dropped,
        Map<String, Long> control,
        List<PortState> ports,
        List<Session> sessions,
        Map<String, Boolean> signals,
        List<Neighbour> neighbours,
        Map<String, Traffic> traffic,
        long perPacket,
        Map<String, Long> program,
        @Nullable String programFailure) {
    /**
     * A port.
     *
     * @param frames {@code received} and {@code sent}; {@code overrun} of a full queue; {@code refused} for their size or
     *     sender; {@code unsent} because the system would not take them
     */
    public record PortState(String name, String mac, int mtu, boolean up, Map<String, Long> frames) {}

    /**
     * A BFD session.
     *
     * @param diagnostic why it last went down, as RFC 5880 numbers it
     * @param falls how often it has gone from Up to Down
     */
    public record Session(
            String signal,
            String peer,
            String state,
            boolean authenticated,
            int diagnostic,
            double transmitMs,
            double detectionMs,
            long falls) {}

    /** An address that ARP or neighbour discovery resolved. */
    public record Neighbour(String port, String address, String mac) {}

    /** What one table entry has matched. */
    public record Traffic(long packets, long bytes) {}

    /** The key in {@code traffic} of a route. */
    public static String key(FecEntry route) {
        return route.prefix()
                + (route.trafficClass() == RouterTables.ANY_CLASS ? "" : " class " + route.trafficClass());
    }
}
