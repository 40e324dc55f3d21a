package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.agrona.UnsafeApi;

/**
 * Resets 64-byte frames in place, by writing only the words that tell flows apart or that forwarding changes: 8 bytes
 * from the ethertype under a lone label, 32 for plain IPv4, and otherwise all 64. The C floor does the same.
 */
final class ResettingFrameSource implements FrameSource {
    private static final int IPV4_WORDS = 4;

    private final Burst burst;
    private final long[] addresses;
    private final long[] words;
    private final int wordsPerFrame;
    private final int flows;
    private int flow;

    ResettingFrameSource(List<byte[]> frames, int burstSize) {
        flows = frames.size();
        wordsPerFrame = wordsToReset(frames);
        int from = wordsPerFrame > IPV4_WORDS ? 0 : UdpFrames.ETHERTYPE_OFFSET;
        burst = new Burst(burstSize);
        addresses = new long[burstSize];
        for (int i = 0; i < burstSize; i++) {
            burst.add(BenchRouter.IN_PORT, frames.get(i % flows));
            addresses[i] = burst.address() + burst.offset(i) + from;
        }
        // A burst's worth past the end spares the loop a test for wrapping.
        words = new long[(flows + burstSize) * wordsPerFrame];
        for (int i = 0; i < words.length; i++) {
            words[i] = ByteBuffer.wrap(frames.get(i / wordsPerFrame % flows))
                    .order(ByteOrder.nativeOrder())
                    .getLong(from + i % wordsPerFrame * Long.BYTES);
        }
    }

    private static int wordsToReset(List<byte[]> frames) {
        byte[] first = frames.get(0);
        boolean labelled = first[UdpFrames.ETHERTYPE_OFFSET] == (byte) 0x88;
        for (int count : labelled ? List.of(1, IPV4_WORDS) : List.of(IPV4_WORDS)) {
            int end = UdpFrames.ETHERTYPE_OFFSET + count * Long.BYTES;
            if (frames.stream().allMatch(frame -> Arrays.equals(frame, end, frame.length, first, end, first.length))) {
                return count;
            }
        }
        return UdpFrames.MIN_BYTES / Long.BYTES;
    }

    @Override
    public Burst next() {
        burst.rewind();
        if (wordsPerFrame == 1) {
            resetWord(addresses, words, flow);
        } else {
            for (int word = 0; word < wordsPerFrame; word += IPV4_WORDS) {
                resetFourWords(word);
            }
        }
        flow += addresses.length;
        if (flow >= flows) {
            flow %= flows;
        }
        return burst;
    }

    private static void resetWord(long[] to, long[] from, int first) {
        for (int i = 0; i < to.length; i++) {
            UnsafeApi.putLong(to[i], from[first + i]);
        }
    }

    private void resetFourWords(int word) {
        long[] from = words;
        int stride = wordsPerFrame;
        int at = flow * stride + word;
        for (long frame : addresses) {
            long to = frame + (long) word * Long.BYTES;
            UnsafeApi.putLong(to, from[at]);
            UnsafeApi.putLong(to + 8, from[at + 1]);
            UnsafeApi.putLong(to + 16, from[at + 2]);
            UnsafeApi.putLong(to + 24, from[at + 3]);
            at += stride;
        }
    }
}
