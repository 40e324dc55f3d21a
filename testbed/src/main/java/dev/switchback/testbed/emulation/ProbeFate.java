package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Verdict;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The ways in which a probe ends, as small numbers: the testbed's own, and then the engine's reasons for a drop. */
final class ProbeFate {
    static final int NONE = -1;
    static final int DELIVERED = 0;
    static final int LINK_DOWN = 1;
    static final int LINK_LOSS = 2;
    static final int QUEUE_FULL = 3;
    static final int NODE_DOWN = 4;

    /** It left by a port that leads neither to a link nor, unlabelled, to its target. */
    static final int MISDELIVERED = 5;

    static final int PUNTED = 6;

    private static final List<String> OWN =
            List.of("delivered", "link_cut", "link_loss", "queue_full", "node_down", "misdelivered", "punted");

    static final List<String> NAMES = Stream.concat(
                    OWN.stream(), Arrays.stream(DropReason.values()).map(DropReason::id))
            .toList();

    private ProbeFate() {}

    @SuppressWarnings("EnumOrdinal") // The names above are in the same order.
    static int of(DropReason reason) {
        return OWN.size() + reason.ordinal();
    }

    /** Of a frame that an engine did not forward. */
    static int of(Burst burst, int frame) {
        return burst.verdict(frame) == Verdict.PUNTED ? PUNTED : of(burst.dropReason(frame));
    }

    /** The lost probes by reason, from the number of probes that met each fate. */
    static Map<String, Long> dropped(long[] counts) {
        Map<String, Long> dropped = new TreeMap<>();
        for (int fate = DELIVERED + 1; fate < counts.length; fate++) {
            if (counts[fate] > 0) {
                dropped.merge(NAMES.get(fate), counts[fate], Long::sum);
            }
        }
        return dropped;
    }
}
