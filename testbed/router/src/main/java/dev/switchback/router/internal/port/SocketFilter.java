package dev.switchback.router.internal.port;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A classic BPF program with which the kernel sorts a port's frames into two queues: BFD and notices, under any labels,
 * and all else. A flood of data then cannot crowd out the frames that keep sessions up.
 */
final class SocketFilter {
    private static final int LOAD_WORD = 0x20;
    private static final int LOAD_HALF = 0x28;
    private static final int LOAD_BYTE = 0x30;
    private static final int LOAD_HALF_AFTER_X = 0x48;
    private static final int LOAD_BYTE_AFTER_X = 0x50;
    private static final int SET_X = 0x01;
    private static final int IF_EQUAL = 0x15;
    private static final int IF_AT_LEAST = 0x35;
    private static final int IF_ANY_BIT = 0x45;
    private static final int RETURN = 0x06;
    private static final int RANDOM = -0x1000 + 56;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int BFD_PORT = 3784;
    private static final int NOTICE_PORT = 1021;
    private static final int DEEPEST_STACK = 16;
    private static final String NEXT = "";

    private record Step(int code, int value, String ifTrue, String ifFalse) {}

    private final List<Step> steps = new ArrayList<>();
    private final Map<String, Integer> places = new HashMap<>();

    /** Keeps one kind of frame, if it is for this MAC address or a group, and loses a share of those at random. */
    SocketFilter(long mac, boolean urgent, double loss) {
        if (loss > 0) {
            load(LOAD_WORD, RANDOM);
            jump(IF_AT_LEAST, (int) (long) (loss * 0xffff_ffffL), loss >= 1 ? "drop" : NEXT, "drop");
        }
        if (mac != Interface.PROMISCUOUS) {
            load(LOAD_BYTE, 0);
            jump(IF_ANY_BIT, 1, "ours", NEXT);
            load(LOAD_HALF, 0);
            jump(IF_EQUAL, (int) (mac >> 32), NEXT, "drop");
            load(LOAD_WORD, 2);
            jump(IF_EQUAL, (int) mac, NEXT, "drop");
        }
        place("ours");
        findPacket();
        findPort();
        place("urgent");
        load(RETURN, urgent ? -1 : 0);
        place("data");
        load(RETURN, urgent ? 0 : -1);
        place("drop");
        load(RETURN, 0);
    }

    void attachTo(int fd) {
        UnsafeBuffer program = Libc.memory(8 * steps.size());
        for (int i = 0; i < steps.size(); i++) {
            Step step = steps.get(i);
            program.putShort(8 * i, (short) step.code());
            program.putByte(8 * i + 2, (byte) (places.getOrDefault(step.ifTrue(), i + 1) - i - 1));
            program.putByte(8 * i + 3, (byte) (places.getOrDefault(step.ifFalse(), i + 1) - i - 1));
            program.putInt(8 * i + 4, step.value());
        }
        byte[] header = Libc.struct(16)
                .putShort(0, (short) steps.size())
                .putLong(8, program.addressOffset())
                .array();
        try {
            Libc.check(Libc.setsockopt(fd, Libc.SOL_SOCKET, SO_ATTACH_FILTER, header, 16), "attach a socket filter");
        } finally {
            java.lang.ref.Reference.reachabilityFence(program);
        }
    }

    /** Leaves X at the IP header. The kernel has taken off the outer tag, and drops a frame that a load overruns. */
    private void findPacket() {
        load(SET_X, FrameHeaders.ETHERNET_BYTES);
        load(LOAD_HALF, 12);
        jump(IF_EQUAL, FrameHeaders.VLAN, NEXT, "untagged");
        load(SET_X, FrameHeaders.ETHERNET_BYTES + 4);
        load(LOAD_HALF, 16);
        place("untagged");
        jump(IF_EQUAL, FrameHeaders.IPV4, "ip", NEXT);
        jump(IF_EQUAL, FrameHeaders.IPV6, "ip", NEXT);
        jump(IF_EQUAL, FrameHeaders.MPLS, NEXT, "data");
        for (int depth = 0; depth < DEEPEST_STACK; depth++) {
            requireBytes(4);
            advance(4);
            load(LOAD_BYTE_AFTER_X, -2);
            jump(IF_ANY_BIT, 1, "ip", depth + 1 < DEEPEST_STACK ? NEXT : "data");
        }
        place("ip");
    }

    private void findPort() {
        requireBytes(28);
        load(LOAD_BYTE_AFTER_X, 0);
        jump(IF_EQUAL, 0x45, NEXT, "ipv6");
        load(LOAD_BYTE_AFTER_X, 9);
        jump(IF_EQUAL, FrameHeaders.UDP, NEXT, "data");
        load(LOAD_HALF_AFTER_X, 22);
        jump(IF_EQUAL, BFD_PORT, "urgent", NEXT);
        jump(IF_EQUAL, NOTICE_PORT, "urgent", "data");
        place("ipv6");
        requireBytes(48);
        load(LOAD_BYTE_AFTER_X, 6);
        jump(IF_EQUAL, FrameHeaders.UDP, NEXT, "data");
        load(LOAD_HALF_AFTER_X, 42);
        jump(IF_EQUAL, BFD_PORT, "urgent", NEXT);
        jump(IF_EQUAL, NOTICE_PORT, "urgent", "data");
    }

    /** A = length - X, which must be at least this. */
    private void requireBytes(int bytes) {
        load(0x80, 0);
        load(0x1c, 0);
        jump(IF_AT_LEAST, bytes, NEXT, "data");
    }

    /** A = X; A += bytes; X = A. */
    private void advance(int bytes) {
        load(0x87, 0);
        load(0x04, bytes);
        load(0x07, 0);
    }

    private void load(int code, int value) {
        jump(code, value, NEXT, NEXT);
    }

    private void jump(int code, int value, String ifTrue, String ifFalse) {
        steps.add(new Step(code, value, ifTrue, ifFalse));
    }

    private void place(String name) {
        places.put(name, steps.size());
    }
}
