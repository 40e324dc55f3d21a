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
 */
record FrameOutcome(
        Verdict verdict,
        @Nullable String dropReason,
        List<Sent> sent,
        @Nullable Explanation explanation) {
    record Sent(int port, CapturedFrame frame) {}

    static FrameOutcome refused(String reason) {
        return new FrameOutcome(Verdict.DROPPED, reason, List.of(), null);
    }

    List<Explanation.Choice> choices() {
        return explanation == null ? List.of() : explanation.choices();
    }
}
