package dev.switchback.router.internal.capture;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The classic format.
 *
 * <pre>
 *   file     magic:4  major:2  minor:2  unused:8  snap length:4  check sequence:2  link type:2
 *   record   seconds:4  fraction:4  captured length:4  wire length:4  frame
 * </pre>
 *
 * <p>In the modified format of some Linux tools, a record also has {@code interface:4 protocol:2 packet type:1 unused:1}
 * before its frame.
 */
final class Pcap implements CaptureFormat {
    static final int MICROSECONDS = 0xa1b2c3d4;
    static final int NANOSECONDS = 0xa1b23c4d;
    private static final int MODIFIED = 0xa1b2cd34;
    private static final int MODIFIED_RECORD_HEADER_BYTES = 24;
    static final int FILE_HEADER_BYTES = 24;
    static final int RECORD_HEADER_BYTES = 16;
    static final int MAJOR_VERSION = 2;
    static final long SECOND_NS = 1_000_000_000;
    private static final int HAS_CHECK_SEQUENCE = 1 << 26;

    private final CaptureBytes in;
    private final boolean nanosecondClock;
    private final FrameOrigins origins;
    private final boolean modified;
    private final LinkLayer link;
    private final int checkBytes;

    Pcap(CaptureBytes in, FrameOrigins origins) throws IOException {
        in.order(isMagic(in.peekInt()) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        ByteBuffer header = in.read(FILE_HEADER_BYTES);
        if (header.getShort(4) != MAJOR_VERSION) {
            throw new InputException(
                    "is pcap version " + (int) header.getChar(4), "Save it as version 2, or as pcapng");
        }
        this.in = in;
        this.origins = origins;
        modified = header.getInt(0) == MODIFIED;
        nanosecondClock = header.getInt(0) == NANOSECONDS;
        int linkField = header.getInt(20);
        link = LinkLayer.of(linkField & 0xffff);
        checkBytes = (linkField & HAS_CHECK_SEQUENCE) == 0 ? 0 : 2 * (linkField >>> 28);
    }

    static boolean isMagic(int word) {
        return word == MICROSECONDS || word == NANOSECONDS || word == MODIFIED;
    }

    @Override
    public @Nullable CapturedFrame next() throws IOException {
        if (in.atEnd()) {
            return null;
        }
        ByteBuffer header = in.read(modified ? MODIFIED_RECORD_HEADER_BYTES : RECORD_HEADER_BYTES);
        long timeNs = unsigned(header, 0) * SECOND_NS + unsigned(header, 4) * (nanosecondClock ? 1 : 1000);
        long captured = unsigned(header, 8);
        if (captured > MAX_FRAME_BYTES) {
            throw new IOException("a record claims " + captured + " bytes");
        }
        byte[] bytes = in.read((int) captured).array();
        if (modified) {
            origins.onInterface(header.getInt(16));
            origins.linuxPacketType(header.get(22));
        } else {
            link.noteOrigin(bytes, origins);
        }
        return link.toEthernet(timeNs, bytes, unsigned(header, 12), checkBytes);
    }

    @Override
    public boolean nanosecondClock() {
        return nanosecondClock;
    }

    static long unsigned(ByteBuffer buffer, int index) {
        return Integer.toUnsignedLong(buffer.getInt(index));
    }
}
