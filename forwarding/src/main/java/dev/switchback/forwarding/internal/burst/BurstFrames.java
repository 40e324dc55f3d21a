package dev.switchback.forwarding.internal.burst;

/** What the packet path sees of a burst. Every descriptor names a slot within the burst's memory, whoever races on it. */
public abstract class BurstFrames {
    public final long address;
    public final int maxFrameBytes;

    /** {@link Descriptor}s of the frames as added. */
    public final long[] inputs;

    /** {@link Descriptor}s of the frames as forwarded. */
    public final long[] results;

    protected BurstFrames(long address, int maxFrameBytes, int frames) {
        this.address = address;
        this.maxFrameBytes = maxFrameBytes;
        inputs = new long[frames];
        results = new long[frames];
    }

    /** The port by which a frame, or its cause, arrived. */
    public abstract int inPort(int index);

    /** How many more ICMP errors and fragments fit. */
    public abstract int roomForExtras();

    /** The index that the next extra frame will have. */
    public abstract int size();

    /** Appends an extra frame, for which there must be room, and returns its descriptor. */
    public abstract long addExtra(int cause, int length);
}
