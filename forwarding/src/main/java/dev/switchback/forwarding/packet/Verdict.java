package dev.switchback.forwarding.packet;

/** What became of a frame. */
public enum Verdict {
    /** Rewritten and ready to leave by its output port. */
    FORWARDED,
    /** Left as it arrived, for the host. */
    PUNTED,
    /** Left as it arrived, and counted under a {@link DropReason}. */
    DROPPED
}
