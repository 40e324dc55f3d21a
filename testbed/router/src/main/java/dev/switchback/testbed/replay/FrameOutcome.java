package dev.switchback.testbed.replay;

import dev.switchback.forwarding.Explanation;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the router did with one frame.
 *
 * @param dropReason set exactly if it was dropped
 * @param sent the frame itself first, if it was forwarded; then its later fragments, or an ICMP error
 * @param explanation null for a frame that could not be given to the engine
 * @param darkPort the port without light that the frame was sent into, or {@link #NO_PORT}
 */
record FrameOutcome(
        Verdict verdict,
        @Nullable String dropReason,
        List<Sent> sent,
        @Nullable Explanation explanation,
        int darkPort) {
    static final int NO_PORT = -1;

    /** The reason for a frame that came to, or was sent into, a port without light. */
    static final String PORT_DOWN = "port_down";

    record Sent(int port, CapturedFrame frame) {}

    static FrameOutcome refused(String reason) {
        return new FrameOutcome(Verdict.DROPPED, reason, List.of(), null, NO_PORT);
    }

    List<Explanation.Choice> choices() {
        return explanation == null ? List.of() : explanation.choices();
    }

    /** The port of the first frame that was sent, or {@link #NO_PORT}. */
    int port() {
        return sent.isEmpty() ? NO_PORT : sent.get(0).port();
    }

    /** What became of a frame that was not sent on, for a message. */
    String fate() {
        return dropReason == null ? "punted" : "dropped as " + dropReason;
    }
}
