package dev.switchback.forwarding.program;

/**
 * The packet that a {@link PacketProgram} is called for. It shows the label stack as it was when the present lookup began.
 * Pushes and pops take effect after the router's own label operations for that lookup, and beneath a bypass's labels.
 * Valid only during the call that it is passed to.
 */
public interface ProgramPacket {
    /** The most labels that a program sees, and the most that it may push or pop in one lookup. */
    int MAX_LABELS = 64;

    /** The time that the host gave with the packet's burst, in nanoseconds. */
    long nowNs();

    /** The port on which it arrived. */
    int inPort();

    /** The frame's length as it arrived, in bytes. */
    int frameBytes();

    /** The traffic class of the top label or of the IP header, from 0 to 7. */
    int trafficClass();

    /** The flow's hash, or 0 if the packet has none. Special-purpose labels take no part in the built-in hashes. */
    int hash();

    /** How many labels it has, up to {@link #MAX_LABELS}. */
    int depth();

    /**
     * The value of a label. The top one is at 0.
     *
     * @throws IndexOutOfBoundsException if it has no such label
     */
    int label(int position);

    /**
     * Pushes a label, which takes its class and TTL as any pushed label does.
     *
     * @throws IllegalArgumentException unless it is from 0 to 1,048,575, and not the implicit null label 3
     */
    void push(int label);

    /** Pops a label. If there is none by then, the packet is dropped as {@code program_failed}. */
    void pop();

    /**
     * Adds 1 to one of {@link PacketProgram#counters}.
     *
     * @throws IndexOutOfBoundsException if there is no such counter
     */
    void count(int counter);

    /** As {@link #count}, and drops the packet, as {@code program_dropped}, when the call returns. */
    void drop(int counter);
}
