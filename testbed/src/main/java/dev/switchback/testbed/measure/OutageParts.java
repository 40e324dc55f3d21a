package dev.switchback.testbed.measure;

import org.jspecify.annotations.Nullable;

/**
 * Where the time of one outage went, in milliseconds. The parts add up to the outage within two probe intervals.
 *
 * @param router the router whose switch ended the outage, or null if none did, as when a repair ended it
 * @param detectionMs from when the fault could first be seen until a BFD session or a port went down
 * @param propagationMs the time that data, BFD packets and light were on their way to and from the fault
 * @param holdOffMs the hold-off of the signal that detected the fault, or its wait to restore
 * @param noticeMs from that detection until a failure notice had reached {@code router} and been read
 * @param switchoverMs the time that {@code router} took to change its forwarding
 * @param convergenceMs all other waiting: for routes to converge, for a repair and the BFD handshake after it, or for a
 *     queue or a lossy link to let a probe through
 */
public record OutageParts(
        @Nullable String router,
        double detectionMs,
        double propagationMs,
        double holdOffMs,
        double noticeMs,
        double switchoverMs,
        double convergenceMs) {
    /** The sum of the parts. */
    public double totalMs() {
        return detectionMs + propagationMs + holdOffMs + noticeMs + switchoverMs + convergenceMs;
    }
}
