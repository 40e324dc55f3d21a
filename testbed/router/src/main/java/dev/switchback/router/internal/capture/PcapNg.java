package dev.switchback.router.internal.capture;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The block format. Each section has its own byte order and its own interfaces.
 *
 * <pre>
 *   block       type:4  length:4  body  length:4
 *   section     byte-order mark:4  major:2  minor:2  section length:8  options
 *   interface   link type:2  unused:2  snap length:4  options
 *   packet      interface:4  time:8  captured length:4  wire length:4  frame  options
 *   simple      wire length:4  frame
 *   option      code:2  length:2  value, padded to four bytes
 * </pre>
 */
final class PcapNg implements CaptureFormat {
    static final int SECTION = 0x0a0d0d0a;
    private static final int BYTE_ORDER_MARK = 0x1a2b3c4d;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int PACKET = 6;
    private static final int INBOUND = 1;
    private static final int OUTBOUND = 2;
    private static final int PACKET_HEADER_BYTES = 20;
    private static final int FRAMING_BYTES = 12;
    private static final int MAX_BLOCK_BYTES = 16 << 20;
    private static final int MAX_INTERFACES = 65_536;
    private static final BigInteger SECOND_NS = BigInteger.valueOf(Pcap.SECOND_NS);
    private static final BigInteger MICROSECOND_CLOCK = BigInteger.valueOf(1_000_000);

    private record Interface(int linkType, long snapLength, BigInteger ticksPerSecond, long offsetS, int checkBytes) {
        long timeNs(long ticks) {
            BigInteger ns = BigInteger.valueOf(ticks).multiply(SECOND_NS).divide(ticksPerSecond);
            return Math.max(0, ns.longValue() + offsetS * Pcap.SECOND_NS);
        }
    }

    private final CaptureBytes in;
    private final FrameOrigins origins;
    private final List<Interface> interfaces = new ArrayList<>();
    private boolean nanosecondClock;
    private long lastTimeNs;

    PcapNg(CaptureBytes in, FrameOrigins origins) throws IOException {
        this.in = in;
        this.origins = origins;
        readSection();
    }

    @Override
    public @Nullable CapturedFrame next() throws IOException {
        while (!in.atEnd()) {
            if (in.peekInt() == SECTION) {
                readSection();
                continue;
            }
            ByteBuffer header = in.read(8);
            int type = header.getInt(0);
            long length = Pcap.unsigned(header, 4);
            switch (type) {
                case PACKET, OBSOLETE_PACKET -> {
                    return packet(type, body(length, PACKET_HEADER_BYTES));
                }
                case SIMPLE_PACKET -> {
                    return simplePacket(body(length, 4));
                }
                case INTERFACE -> addInterface(body(length, 8));
                default -> {
                    in.skip(bodyLength(length, 0));
                    checkEnd(length);
                }
            }
        }
        return null;
    }

    @Override
    public boolean nanosecondClock() {
        return nanosecondClock;
    }

    private void readSection() throws IOException {
        ByteBuffer header = in.read(8);
        int mark = in.peekInt();
        if (mark != BYTE_ORDER_MARK && Integer.reverseBytes(mark) != BYTE_ORDER_MARK) {
            throw new IOException("a section has no byte-order mark");
        }
        in.order(mark == BYTE_ORDER_MARK ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int major = body(Pcap.unsigned(header.order(in.order()), 4), 16).getChar(4);
        if (major != 1) {
            throw new InputException("is pcapng version " + major, "Save it as version 1, or as pcap");
        }
        interfaces.clear();
    }

    private void addInterface(ByteBuffer body) throws IOException {
        if (interfaces.size() == MAX_INTERFACES) {
            throw new IOException("a section has more than " + MAX_INTERFACES + " interfaces");
        }
        ByteBuffer resolution = option(body, 8, 9, 1);
        ByteBuffer check = option(body, 8, 13, 1);
        ByteBuffer offset = option(body, 8, 14, 8);
        BigInteger ticksPerSecond = resolution == null
                ? MICROSECOND_CLOCK
                : (resolution.get(0) < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution.get(0) & 0x7f);
        nanosecondClock |= MICROSECOND_CLOCK.mod(ticksPerSecond).signum() != 0;
        // Writers disagree on whether this option counts bits or bytes.
        int checkLength = check == null ? 0 : check.get(0) & 0xff;
        interfaces.add(new Interface(
                body.getChar(0),
                Pcap.unsigned(body, 4),
                ticksPerSecond,
                offset == null ? 0 : offset.getLong(0),
                checkLength < 8 ? checkLength : checkLength / 8));
    }

    private CapturedFrame packet(int type, ByteBuffer body) throws IOException {
        long index = type == PACKET ? Pcap.unsigned(body, 0) : body.getChar(0);
        Interface from = declared(index);
        lastTimeNs = from.timeNs(Pcap.unsigned(body, 4) << 32 | Pcap.unsigned(body, 8));
        byte[] bytes = frame(body, PACKET_HEADER_BYTES, Pcap.unsigned(body, 12));
        ByteBuffer flags = option(body, PACKET_HEADER_BYTES + padded(bytes.length), 2, 4);
        int ownCheckBytes = flags == null ? 0 : flags.getInt(0) >> 5 & 15;
        LinkLayer link = LinkLayer.of(from.linkType());
        int direction = flags == null ? 0 : flags.getInt(0) & 3;
        if (direction == INBOUND || direction == OUTBOUND) {
            origins.direction(direction == OUTBOUND);
        } else {
            link.noteOrigin(bytes, origins);
        }
        if (link != LinkLayer.LINUX_COOKED_2) {
            origins.onInterface((int) index);
        }
        return link.toEthernet(
                lastTimeNs, bytes, Pcap.unsigned(body, 16), ownCheckBytes > 0 ? ownCheckBytes : from.checkBytes());
    }

    /** Such a block has no time, so it takes that of the frame before it. */
    private CapturedFrame simplePacket(ByteBuffer body) throws IOException {
        Interface from = declared(0);
        long wireLength = Pcap.unsigned(body, 0);
        long captured = from.snapLength() == 0 ? wireLength : Math.min(wireLength, from.snapLength());
        return LinkLayer.of(from.linkType())
                .toEthernet(lastTimeNs, frame(body, 4, captured), wireLength, from.checkBytes());
    }

    private Interface declared(long index) throws IOException {
        if (index >= interfaces.size()) {
            throw new IOException("a frame belongs to interface " + index + ", which is not declared");
        }
        return interfaces.get((int) index);
    }

    @SuppressWarnings("ByteBufferBackingArray") // Each block wraps a whole array of its own.
    private static byte[] frame(ByteBuffer body, int offset, long length) throws IOException {
        if (length > Math.min(MAX_FRAME_BYTES, body.limit() - offset)) {
            throw new IOException("a frame claims " + length + " bytes in a block of " + body.limit());
        }
        return Arrays.copyOfRange(body.array(), offset, offset + (int) length);
    }

    private static @Nullable ByteBuffer option(ByteBuffer body, int first, int code, int length) {
        int at = first;
        while (at + 4 + length <= body.limit() && body.getChar(at) != 0) {
            if (body.getChar(at) == code && body.getChar(at + 2) == length) {
                return body.slice(at + 4, length).order(body.order());
            }
            at += 4 + padded(body.getChar(at + 2));
        }
        return null;
    }

    private ByteBuffer body(long blockLength, int leastBytes) throws IOException {
        if (blockLength > MAX_BLOCK_BYTES) {
            throw new IOException("a block claims " + blockLength + " bytes");
        }
        ByteBuffer body = in.read((int) bodyLength(blockLength, leastBytes));
        checkEnd(blockLength);
        return body;
    }

    private static long bodyLength(long blockLength, int leastBytes) throws IOException {
        if (blockLength < FRAMING_BYTES + leastBytes || blockLength % 4 != 0) {
            throw new IOException("a block claims " + blockLength + " bytes");
        }
        return blockLength - FRAMING_BYTES;
    }

    private void checkEnd(long blockLength) throws IOException {
        if (Pcap.unsigned(in.read(4), 0) != blockLength) {
            throw new IOException("the two lengths of a block disagree");
        }
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }
}
