package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Platform;
import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.burst.Slots;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Icmp;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Off-heap Ethernet frames, without their FCS, on their way through a router: {@link #add} them, let a {@link Worker}
 * rewrite them in place, read the results, and {@link #clear}. ICMP errors and later fragments are appended as extra
 * frames. Every place is checked as a frame is added, which is what lets the packet path use raw addresses.
 *
 * <p>A burst belongs to no router, and the garbage collector frees it. One thread uses it at a time. Nothing here
 * allocates but {@link #toBytes} and {@link #explain}.
 */
@SuppressWarnings("ReachabilityFenceUsage") // What precedes each fence cannot throw while it touches raw memory.
public final class Burst {
    /** The longest frame that a burst can be made for. */
    public static final int MAX_FRAME_BYTES = Slots.MAX_FRAME_BYTES;

    private static final int MAX_FRAMES = 65_536;
    private static final Verdict[] VERDICTS = Verdict.values();
    private static final DropReason[] REASONS = DropReason.values();

    final BurstFrames frames;

    @Nullable
    Explanation @Nullable [] explanations;

    private final long address;
    private final int maxFrameBytes;
    private final long[] inputs;
    private final long[] results;
    private final UnsafeBuffer bytes;
    /** The caller's view is a separate object, because a caller could point it elsewhere. */
    private final UnsafeBuffer view;

    private final char[] inPorts;
    private final long[] tags;
    private final int[] causes;
    private final int sizeBytes;
    private int received;
    private int extras;
    private int inputBytes;
    private int extraBytes;
    private boolean tagged;
    private boolean forwarded;

    /** Room for {@code capacity} frames of up to 2,048 bytes. */
    public Burst(int capacity) {
        this(capacity, 2048);
    }

    /** Room for {@code capacity} frames, and for 64 more extra frames than that. */
    public Burst(int capacity, int maxFrameBytes) {
        this(capacity, maxFrameBytes, Math.min(capacity + 64, MAX_FRAMES));
    }

    /** Room for {@code capacity} frames and {@code extraFrames} errors and fragments, within 256 MiB in all. */
    public Burst(int capacity, int maxFrameBytes, int extraFrames) {
        Platform.requireRawMemory();
        Require.range("the capacity", capacity, 1, MAX_FRAMES);
        Require.range("extraFrames", extraFrames, 0, MAX_FRAMES);
        this.maxFrameBytes = Require.range("maxFrameBytes", maxFrameBytes, 1, MAX_FRAME_BYTES);
        int maxExtraBytes = Math.max(maxFrameBytes, Ethernet.BYTES + Icmp.MAX_BYTES) + Slots.HEADROOM_BYTES;
        long size = capacity * Slots.bytes(maxFrameBytes) + extraFrames * Slots.bytes(maxExtraBytes);
        sizeBytes = (int) Require.range("the burst's size in bytes", size, 0, Descriptor.MAX_OFFSET);
        ByteBuffer memory = Raw.collectable(sizeBytes + Slots.TAIL_BYTES);
        bytes = new UnsafeBuffer(memory);
        view = new UnsafeBuffer(memory);
        address = bytes.addressOffset();
        frames = new Frames(address, maxFrameBytes, capacity + extraFrames);
        inputs = frames.inputs;
        results = frames.results;
        inPorts = new char[capacity];
        tags = new long[capacity];
        causes = new int[extraFrames];
    }

    /** Removes every frame. */
    public void clear() {
        if (tagged) {
            Arrays.fill(tags, 0, received, 0);
            tagged = false;
        }
        received = 0;
        inputBytes = 0;
        rewind();
    }

    /** Forgets results and extra frames, and gives each frame its first offset and length again, but not its bytes. */
    public void rewind() {
        extras = 0;
        extraBytes = 0;
        forwarded = false;
    }

    /** Copies a frame in, and returns its index. */
    public int add(int inPort, byte[] frame) {
        int index = reserve(inPort, frame.length);
        bytes.putBytes((int) Descriptor.offset(inputs[index]), frame);
        return index;
    }

    /** Copies a frame in, and returns its index. */
    public int add(int inPort, DirectBuffer source, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, source.capacity());
        int index = received;
        long input = place(inPort, length, index);
        Raw.copyIn(source.byteArray(), source.addressOffset() + offset, address + Descriptor.offset(input), length);
        Reference.reachabilityFence(source);
        Reference.reachabilityFence(this);
        return index;
    }

    /**
     * Copies in {@code count} frames that lie end to end, or none if one is refused. It costs less than adding each.
     *
     * @param starts frame k runs from {@code starts[first + k]} to {@code starts[first + k + 1]} in {@code source}
     */
    public void addAll(int inPort, DirectBuffer source, int[] starts, int first, int count) {
        requireRoom(inPort, Require.range("the count", count, 0, starts.length - 1));
        int index = received;
        long slot = inputBytes;
        Require.range("the burst's size in bytes", slot + count * Slots.bytes(maxFrameBytes), 0, sizeBytes);
        inputBytes = (int) Slots.fill(frames, index, slot, source, starts, first, count);
        Arrays.fill(inPorts, index, index + count, (char) inPort);
        received = index + count;
        Reference.reachabilityFence(this);
        Reference.reachabilityFence(source);
    }

    /** Adds a frame whose bytes the caller will write at its {@link #offset}, and returns its index. */
    public int reserve(int inPort, int length) {
        int index = received;
        place(inPort, length, index);
        return index;
    }

    /** Returns the descriptor, so that a copy does not depend on an array that another thread might change. */
    private long place(int inPort, int length, int index) {
        Require.range("the frame's length", length, 0, maxFrameBytes);
        requireRoom(inPort, 1);
        long input = Slots.place(inputBytes, length, sizeBytes);
        inputs[index] = input;
        inputBytes += (int) Slots.bytes(length);
        inPorts[index] = (char) inPort;
        received = index + 1;
        return input;
    }

    private void requireRoom(int inPort, int frames) {
        Require.range("the port", inPort, 0, Port.MAX_NUMBER);
        requireFresh();
        if (frames > inPorts.length - received) {
            throw new IllegalStateException("the burst is full: it holds " + inPorts.length + " frames");
        }
    }

    /** Shortens a frame that turned out smaller than was reserved. */
    public void truncate(int index, int length) {
        requireFresh();
        long input = inputs[Objects.checkIndex(index, received)];
        Require.range("the frame's length", length, 0, Descriptor.length(input));
        inputs[index] = Descriptor.of(Descriptor.offset(input), length);
    }

    /** Attaches a number of the caller's to an input frame. */
    public void setTag(int index, long tag) {
        tags[Objects.checkIndex(index, received)] = tag;
        tagged = true;
    }

    /** A frame's tag, 0 unless set. An extra frame has that of its cause. */
    public long tag(int index) {
        return tags[cause(index)];
    }

    /** How many frames can be added. */
    public int capacity() {
        return inPorts.length;
    }

    /** How many frames were added. Extra frames have the indexes from here to {@link #size}. */
    public int received() {
        return received;
    }

    /** How many frames there are, the extra ones included. */
    public int size() {
        return received + extras;
    }

    /** The input frame that an extra frame came of; an input frame's own index. */
    public int cause(int index) {
        return Objects.checkIndex(index, size()) < received ? index : causes[index - received];
    }

    /** The port by which a frame, or its cause, arrived. */
    public int inPort(int index) {
        return inPorts[cause(index)];
    }

    /** The memory that holds every frame. */
    public MutableDirectBuffer buffer() {
        return view;
    }

    /** The address of {@link #buffer}, for native I/O. It is valid while the burst is reachable. */
    public long address() {
        return address;
    }

    /** Where a frame starts in {@link #buffer}. Forwarding moves it. */
    public int offset(int index) {
        return (int) Descriptor.offset(descriptor(index));
    }

    /** A frame's length. Forwarding changes it. */
    public int length(int index) {
        return Descriptor.length(descriptor(index));
    }

    /** A copy of a frame. */
    public byte[] toBytes(int index) {
        byte[] copy = new byte[length(index)];
        bytes.getBytes(offset(index), copy);
        return copy;
    }

    /** What became of a frame. */
    public Verdict verdict(int index) {
        return VERDICTS[Descriptor.verdict(result(index))];
    }

    /** The port by which a forwarded frame leaves; -1 for any other. */
    public int outPort(int index) {
        return detail(index, Verdict.FORWARDED);
    }

    /** How far into a punted frame the header lies that sent it to the host, past any popped labels; else -1. */
    public int puntOffset(int index) {
        return detail(index, Verdict.PUNTED);
    }

    /** Why a frame was dropped. Throws if it was not. */
    public DropReason dropReason(int index) {
        int reason = detail(index, Verdict.DROPPED);
        if (reason < 0) {
            throw new IllegalStateException("frame " + index + " was not dropped but " + verdict(index));
        }
        return REASONS[reason];
    }

    /** Turns on or off a slower mode that allocates an {@link #explanation} of each frame. No result changes. */
    public void explain(boolean on) {
        if (on != (explanations != null)) {
            explanations = on ? new Explanation[capacity()] : null;
        }
    }

    /** Why a frame, or its cause, went where it did. */
    public Explanation explanation(int index) {
        Explanation explanation = explanations == null || !forwarded ? null : explanations[cause(index)];
        if (explanation == null) {
            throw new IllegalStateException("frame " + index + " has no explanation: call explain(true), then forward");
        }
        return explanation;
    }

    private long descriptor(int index) {
        return (forwarded ? results : inputs)[Objects.checkIndex(index, size())];
    }

    private long result(int index) {
        if (!forwarded) {
            throw new IllegalStateException("frame " + index + " has not been forwarded yet");
        }
        return results[Objects.checkIndex(index, size())];
    }

    private int detail(int index, Verdict verdict) {
        long result = result(index);
        return Descriptor.verdict(result) == verdict.ordinal() ? Descriptor.detail(result) : -1;
    }

    private void requireFresh() {
        if (forwarded) {
            throw new IllegalStateException("the burst has been forwarded: clear() or rewind() it first");
        }
    }

    /** Returns the number of frames to forward. */
    int startForwarding() {
        requireFresh();
        forwarded = true;
        return received;
    }

    private final class Frames extends BurstFrames {
        Frames(long address, int maxFrameBytes, int frames) {
            super(address, maxFrameBytes, frames);
        }

        @Override
        public int inPort(int index) {
            return Burst.this.inPort(index);
        }

        @Override
        public int roomForExtras() {
            return causes.length - extras;
        }

        @Override
        public int size() {
            return Burst.this.size();
        }

        @Override
        public long addExtra(int cause, int length) {
            long extra = Slots.place((long) inputBytes + extraBytes, length, sizeBytes);
            extraBytes += (int) Slots.bytes(length);
            causes[extras] = cause(cause);
            extras++;
            return extra;
        }
    }
}
