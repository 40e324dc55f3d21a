package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.Probe;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Reads the label stack of a probe, which lies between any VLAN tags and an IP packet of known length. */
final class LabelStacks {
    private static final int ETHER_TYPE = 12;
    private static final int ETHERNET_BYTES = 14;
    private static final short MPLS = (short) 0x8847;

    private LabelStacks() {}

    static boolean isEmpty(DirectBuffer frame, int offset, int length) {
        return top(frame, offset, length) == bottom(offset, length);
    }

    /** Top first. */
    static List<Integer> of(byte[] bytes) {
        DirectBuffer frame = new UnsafeBuffer(bytes);
        return IntStream.iterate(
                        top(frame, 0, bytes.length), at -> at < bottom(0, bytes.length), at -> at + Integer.BYTES)
                .mapToObj(at -> label(frame, at))
                .toList();
    }

    /** Adds the labels to a hash. */
    static long hash(long hash, DirectBuffer frame, int offset, int length) {
        long mixed = hash;
        for (int at = top(frame, offset, length); at < bottom(offset, length); at += Integer.BYTES) {
            mixed = OutcomeHash.mix(mixed, label(frame, at));
        }
        return mixed;
    }

    private static int label(DirectBuffer frame, int at) {
        return frame.getInt(at, ByteOrder.BIG_ENDIAN) >>> 12;
    }

    private static int bottom(int offset, int length) {
        return offset + length - Probe.BYTES + ETHERNET_BYTES;
    }

    private static int top(DirectBuffer frame, int offset, int length) {
        int type = offset + ETHER_TYPE;
        while (type + Short.BYTES < bottom(offset, length) && frame.getShort(type, ByteOrder.BIG_ENDIAN) != MPLS) {
            type += Integer.BYTES;
        }
        return type + Short.BYTES;
    }
}
