package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.packet.DropReason;

/**
 * Up to 64 frames of a burst on their way through the stages. Frame k has a {@link Frame} record, and bit k in each of
 * the sets here. A stage loops over one set, and sorts its frames into others by arithmetic, so that the processor meets
 * no branch that depends on the kind of frame.
 */
public final class Batch {
    public static final int CAPACITY = Long.SIZE;

    /** The address of frame 0's record. */
    public final long records;

    /** The tables' version for this burst. */
    public long version;

    /** The time that the host gave with this burst. */
    public long nowNs;

    /** Those that came with a label. */
    public long arrivedLabelled;

    /** Those that came to a broadcast or multicast MAC address, and without a label. */
    public long groupAddressed;

    /** Those whose top header is a label, and waits for its lookup. */
    public long labelled;

    /** The same for IPv4. */
    public long ipv4;

    /** The same for IPv6. */
    public long ipv6;

    /** Those whose lookup gave a leg or a group. */
    public long matched;

    /** Those whose lookup gave a group. */
    public long grouped;

    /** Those whose record has the flow's hash. */
    public long hashed;

    /** Those that pass more than one leg, as in a nested group or a bypass. */
    public long chained;

    /** Those that are punted or dropped, and whose record has their outcome. */
    public long settled;

    public Batch(Memory memory) {
        records = memory.allocateZeroed((long) CAPACITY * Frame.BYTES);
    }

    /** The record of the lowest frame in a set. */
    public static long first(long records, long frames) {
        return records + (long) Long.numberOfTrailingZeros(frames) * Frame.BYTES;
    }

    /** Hands the lowest frame of a set to the host. */
    public void punt(long frames) {
        Frame.setOutcome(first(records, frames), Frame.PUNT);
        settled |= Long.lowestOneBit(frames);
    }

    /** Drops the lowest frame of a set, for a reason that causes no ICMP error. */
    public void drop(long frames, DropReason reason) {
        Frame.setOutcome(first(records, frames), reason.ordinal());
        settled |= Long.lowestOneBit(frames);
    }
}
