package dev.switchback.router.internal.port;

import org.agrona.concurrent.UnsafeBuffer;

/**
 * A batch of frames with the vectors that {@code recvmmsg} and {@code sendmmsg} take, as 64-bit Linux lays them out.
 *
 * <pre>
 *   mmsghdr   16 iov   24 iovlen   32 control   40 controllen   48 flags   56 length   64
 *   slot       0 iovec: base, length
 *             16 cmsghdr   32 tpacket_auxdata: status   48 VLAN tag   50 VLAN type
 *             62 virtio_net_hdr: flags   68 checksum's start   70 its offset   72 frame
 * </pre>
 *
 * <p>The kernel reads and writes the virtio header with each frame. A received frame may then use its room for a VLAN tag.
 */
final class MessageBatch {
    private static final int HEADER_BYTES = 64;
    private static final int CONTROL = 16;
    private static final int CONTROL_BYTES = 40;
    private static final int FRAME = 72;
    private static final int VIRTIO_BYTES = 10;
    private static final int NEEDS_CHECKSUM = 1;
    private static final int MSG_TRUNC = 0x20;

    final UnsafeBuffer memory;
    final int frameBytes;
    private final int slotBytes;

    MessageBatch(int frameBytes, boolean withControl) {
        this.frameBytes = frameBytes;
        slotBytes = (FRAME + frameBytes + 63) & ~63;
        memory = Libc.memory(Transport.BATCH * (HEADER_BYTES + slotBytes));
        long base = memory.addressOffset();
        for (int i = 0; i < Transport.BATCH; i++) {
            memory.putLong(i * HEADER_BYTES + 16, base + slot(i));
            memory.putLong(i * HEADER_BYTES + 24, 1);
            memory.putLong(slot(i), base + frame(i) - VIRTIO_BYTES);
            setLength(i, frameBytes);
            if (withControl) {
                memory.putLong(i * HEADER_BYTES + 32, base + slot(i) + CONTROL);
                memory.putLong(i * HEADER_BYTES + 40, CONTROL_BYTES);
            }
        }
    }

    long address(int first) {
        return memory.addressOffset() + (long) first * HEADER_BYTES;
    }

    int frame(int i) {
        return slot(i) + FRAME;
    }

    void setLength(int i, int length) {
        memory.putLong(slot(i) + 8, (long) length + VIRTIO_BYTES);
    }

    int receivedLength(int i) {
        return memory.getInt(i * HEADER_BYTES + 56) - VIRTIO_BYTES;
    }

    boolean needsChecksum(int i) {
        return (memory.getByte(frame(i) - VIRTIO_BYTES) & NEEDS_CHECKSUM) != 0;
    }

    int checksumStart(int i) {
        return memory.getChar(frame(i) - 4);
    }

    int checksumOffset(int i) {
        return memory.getChar(frame(i) - 2);
    }

    boolean truncated(int i) {
        return (memory.getInt(i * HEADER_BYTES + 48) & MSG_TRUNC) != 0;
    }

    int status(int i) {
        return memory.getInt(slot(i) + 32);
    }

    short vlanTag(int i) {
        return memory.getShort(slot(i) + 48);
    }

    short vlanType(int i) {
        return memory.getShort(slot(i) + 50);
    }

    private int slot(int i) {
        return Transport.BATCH * HEADER_BYTES + i * slotBytes;
    }
}
