package dev.switchback.router.internal.capture;

import dev.switchback.control.plan.InputException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The link types that are read, each able to put an Ethernet header in place of its own. */
enum LinkLayer {
    ETHERNET,
    PPP,
    CISCO_HDLC,
    RAW_IP,
    RAW_MPLS,
    BSD_LOOPBACK,
    LINUX_COOKED,
    LINUX_COOKED_2;

    private static final int ETHERNET_HEADER = 14;
    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86dd;
    private static final int MPLS = 0x8847;
    private static final int OTHER_PPP = 0x880b;

    /** By its number in the registry of tcpdump.org. */
    static LinkLayer of(int linkType) {
        return switch (linkType) {
            case 1 -> ETHERNET;
            case 9, 50 -> PPP;
            case 104 -> CISCO_HDLC;
            case 12, 14, 101, 228, 229 -> RAW_IP;
            case 219 -> RAW_MPLS;
            case 0, 108 -> BSD_LOOPBACK;
            case 113 -> LINUX_COOKED;
            case 276 -> LINUX_COOKED_2;
            default ->
                throw new InputException(
                        "holds frames of link type " + linkType,
                        "Give a capture of Ethernet, PPP, Cisco HDLC, raw IP, raw MPLS or Linux cooked frames");
        };
    }

    /** The frame as Ethernet, less {@code checkBytes} of check sequence. A header that is made up has zero addresses. */
    CapturedFrame toEthernet(long timeNs, byte[] captured, long wireLength, int checkBytes) {
        int whole = (int) Math.max(0, Math.min(Math.max(wireLength, captured.length), 1 << 30) - checkBytes);
        byte[] bytes = whole < captured.length ? Arrays.copyOf(captured, whole) : captured;
        if (this == ETHERNET) {
            return new CapturedFrame(timeNs, bytes, whole);
        }
        int header = Math.min(headerLength(bytes), bytes.length);
        ByteBuffer frame = ByteBuffer.allocate(ETHERNET_HEADER + bytes.length - header);
        frame.position(ETHERNET_HEADER - 2).putShort((short) etherType(bytes, header));
        frame.put(bytes, header, bytes.length - header);
        return new CapturedFrame(timeNs, frame.array(), whole - header + ETHERNET_HEADER);
    }

    /** Tells what the header says of the frame's direction and interface. Only Linux's cooked headers say anything. */
    void noteOrigin(byte[] bytes, FrameOrigins origins) {
        if (this == LINUX_COOKED) {
            origins.linuxPacketType(shortAt(bytes, 0));
        } else if (this == LINUX_COOKED_2) {
            origins.linuxPacketType(at(bytes, 10));
            origins.onInterface(shortAt(bytes, 4) << 16 | shortAt(bytes, 6));
        }
    }

    private int headerLength(byte[] bytes) {
        return switch (this) {
            case ETHERNET -> ETHERNET_HEADER;
            case PPP -> {
                // RFC 1661 lets a link drop the address and control bytes, and shorten the protocol to its odd byte.
                int framing = at(bytes, 0) == 0xff && at(bytes, 1) == 0x03 ? 2 : 0;
                yield ciscoFraming(bytes) ? 4 : framing + 2 - (at(bytes, framing) & 1);
            }
            case CISCO_HDLC, BSD_LOOPBACK -> 4;
            case RAW_IP, RAW_MPLS -> 0;
            case LINUX_COOKED -> 16;
            case LINUX_COOKED_2 -> 20;
        };
    }

    private int etherType(byte[] bytes, int header) {
        return switch (this) {
            case ETHERNET, CISCO_HDLC, LINUX_COOKED -> shortAt(bytes, header - 2);
            case LINUX_COOKED_2 -> shortAt(bytes, 0);
            case RAW_MPLS -> MPLS;
            case RAW_IP, BSD_LOOPBACK -> at(bytes, header) >> 4 == 6 ? IPV6 : IPV4;
            case PPP -> {
                int protocol = header % 2 == 1 ? at(bytes, header - 1) : shortAt(bytes, header - 2);
                yield ciscoFraming(bytes) ? protocol : etherTypeOfPpp(protocol);
            }
        };
    }

    private static boolean ciscoFraming(byte[] bytes) {
        return (at(bytes, 0) & 0x7f) == 0x0f && at(bytes, 1) == 0;
    }

    private static int etherTypeOfPpp(int protocol) {
        return switch (protocol) {
            case 0x0021 -> IPV4;
            case 0x0057 -> IPV6;
            case 0x0281 -> MPLS;
            case 0x0283 -> 0x8848;
            default -> OTHER_PPP;
        };
    }

    private static int shortAt(byte[] bytes, int index) {
        return at(bytes, index) << 8 | at(bytes, index + 1);
    }

    private static int at(byte[] bytes, int index) {
        return index >= 0 && index < bytes.length ? bytes[index] & 0xff : 0;
    }
}
