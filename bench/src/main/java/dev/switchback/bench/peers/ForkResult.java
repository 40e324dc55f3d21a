package dev.switchback.bench.peers;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one JVM found for one row.
 *
 * @param memory the size of the tables, where the row compares it
 * @param missing why the peer could not run, if so
 * @param fault how the work was found wrong, if so
 * @param lacking whether the peer is a build that lacks the operation
 */
record ForkResult(
        List<SlicePair> pairs,
        @Nullable Memory memory,
        @Nullable String missing,
        @Nullable String fault,
        boolean lacking) {
    /** The result against a build that lacks the operation. */
    static final ForkResult LACKING = new ForkResult(List.of(), null, null, null, true);

    ForkResult(List<SlicePair> pairs, @Nullable Memory memory) {
        this(pairs, memory, null, null, false);
    }

    record Memory(long offHeapBytes, long heapBytes, long peerBytes) {}
}
