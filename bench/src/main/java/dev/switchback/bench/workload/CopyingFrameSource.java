package dev.switchback.bench.workload;

import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.Burst;
import java.nio.ByteBuffer;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/** Copies whole frames into the burst through its public methods, as a host that replays a capture does. */
public final class CopyingFrameSource implements FrameSource {
    /** The most bytes of frames that it holds. */
    public static final int LIMIT_BYTES = 1 << 30;

    private final Burst burst;
    private final UnsafeBuffer bytes;
    private final int[] starts;
    private final int port;
    private final int burstSize;
    private final int longest;
    private int flow;

    /** Makes bursts of these frames, which arrive on the given port. */
    public CopyingFrameSource(List<byte[]> frames, int port, int burstSize) {
        long total = frames.stream().mapToLong(frame -> frame.length).sum();
        if (total > LIMIT_BYTES) {
            throw new InputException("the frames take more than the limit of 1 GiB", "Use fewer flows");
        }
        this.port = port;
        this.burstSize = burstSize;
        longest = Math.max(
                2048, frames.stream().mapToInt(frame -> frame.length).max().orElseThrow());
        burst = new Burst(burstSize, longest);
        bytes = new UnsafeBuffer(ByteBuffer.allocateDirect((int) total));
        starts = new int[frames.size() + 1];
        for (int i = 0; i < frames.size(); i++) {
            bytes.putBytes(starts[i], frames.get(i));
            starts[i + 1] = starts[i] + frames.get(i).length;
        }
    }

    private CopyingFrameSource(CopyingFrameSource other, int first) {
        burst = new Burst(other.burstSize, other.longest);
        bytes = other.bytes;
        starts = other.starts;
        port = other.port;
        burstSize = other.burstSize;
        longest = other.longest;
        flow = first;
    }

    /** A source of the same frames for another thread, which begins with the given one. */
    public CopyingFrameSource startingAt(int frame) {
        return new CopyingFrameSource(this, frame);
    }

    /** The number of the frame that comes next. */
    public int position() {
        return flow;
    }

    @Override
    public Burst next() {
        return next(burstSize);
    }

    /** A burst of the next frames, which may be fewer than a full one. */
    public Burst next(int size) {
        burst.clear();
        int flows = starts.length - 1;
        for (int left = size; left > 0; ) {
            int count = Math.min(left, flows - flow);
            burst.addAll(port, bytes, starts, flow, count);
            flow = flow + count == flows ? 0 : flow + count;
            left -= count;
        }
        return burst;
    }
}
