package dev.switchback.testbed.internal.meter;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.testbed.measure.Flow;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Writes and reads the frames of a list of flows. Its own fields are little-endian, and are found from the frame's end,
 * so labels and VLAN tags do not matter. Immutable.
 *
 * <pre>
 *   0  Ethernet     14  IPv4     34  UDP, no checksum
 *  42  "SB"         44  flow     48  sequence number, from 0     56  time sent, in ns     64
 * </pre>
 */
public final class Probe {
    /** A probe's length as a host sends it, without the check sequence. */
    public static final int BYTES = 64;

    /** The bytes after its UDP header. */
    public static final int PAYLOAD_BYTES = 22;

    private static final int IP = 14;
    private static final int CHECKSUM = 24;
    private static final int UDP = 34;
    private static final int MAGIC = 42;
    private static final int FLOW = 44;
    private static final int SEQUENCE = 48;
    private static final int SENT = 56;
    private static final int FIXED_WORDS = SEQUENCE / Long.BYTES;
    private static final short SB = 'S' | 'B' << 8;
    private static final ByteOrder ORDER = ByteOrder.LITTLE_ENDIAN;

    private final long[] fixedWords;

    /** Throws {@link InputException} if an end of a flow has no {@link EdgeHost}. */
    public Probe(Plan plan, List<Flow> flows, ProbeAddresses addresses) {
        int ttl = ttl(plan.network());
        Map<Integer, EdgeHost> hosts = new HashMap<>();
        fixedWords = new long[flows.size() * FIXED_WORDS];
        ByteBuffer frame = ByteBuffer.allocate(SEQUENCE);
        for (int id = 0; id < flows.size(); id++) {
            Flow flow = flows.get(id);
            EdgeHost from = hosts.computeIfAbsent(flow.source(), node -> EdgeHost.of(plan, node));
            EdgeHost to = hosts.computeIfAbsent(flow.target(), node -> EdgeHost.of(plan, node));
            putHeaders(frame.clear().order(ByteOrder.BIG_ENDIAN), flow, from, addresses.of(flow, to), ttl);
            frame.order(ORDER).putShort(SB).putInt(id);
            frame.flip().asLongBuffer().get(fixedWords, id * FIXED_WORDS, FIXED_WORDS);
        }
    }

    /** Sends every flow to its egress router's own host. */
    public Probe(Plan plan, List<Flow> flows) {
        this(plan, flows, new ProbeAddresses(plan, 1));
    }

    public static int ttl(Network network) {
        return Addressing.ttl(network.nodes().size());
    }

    /** A flow's probe with an empty payload. Routers treat it as they do every probe of that flow. */
    public static byte[] frame(Flow flow, EdgeHost from, int to, int ttl) {
        ByteBuffer frame = ByteBuffer.allocate(BYTES);
        putHeaders(frame, flow, from, to, ttl);
        return frame.array();
    }

    /** Writes {@link #BYTES} bytes. {@code flow} is a place in the list of flows. */
    public void write(int flow, long sequence, long sentNs, MutableDirectBuffer out, int offset) {
        for (int word = 0; word < FIXED_WORDS; word++) {
            out.putLong(offset + word * Long.BYTES, fixedWords[flow * FIXED_WORDS + word], ORDER);
        }
        out.putLong(offset + SEQUENCE, sequence, ORDER);
        out.putLong(offset + SENT, sentNs, ORDER);
    }

    /** Whether a frame from a real interface is a probe of one of these flows. */
    public boolean matches(DirectBuffer frame, int offset, int length) {
        int end = offset + length;
        return length >= BYTES
                && frame.getShort(end - BYTES + MAGIC, ORDER) == SB
                && Integer.compareUnsigned(flow(frame, end), fixedWords.length / FIXED_WORDS) < 0;
    }

    /** The flow of the probe that ends at {@code end}. */
    public static int flow(DirectBuffer frame, int end) {
        return frame.getInt(end - BYTES + FLOW, ORDER);
    }

    public static long sequence(DirectBuffer frame, int end) {
        return frame.getLong(end - BYTES + SEQUENCE, ORDER);
    }

    public static long sentNs(DirectBuffer frame, int end) {
        return frame.getLong(end - BYTES + SENT, ORDER);
    }

    private static void putHeaders(ByteBuffer frame, Flow flow, EdgeHost from, int to, int ttl) {
        frame.putShort((short) (from.routerMac() >> 32)).putInt((int) from.routerMac());
        frame.putShort((short) (from.mac() >> 32)).putInt((int) from.mac());
        frame.putShort((short) 0x0800);
        frame.put((byte) 0x45).put((byte) (flow.trafficClass() << 5)).putShort((short) (BYTES - IP));
        int doNotFragment = 0x4000;
        int udp = 17;
        frame.putInt(doNotFragment).put((byte) ttl).put((byte) udp).putShort((short) 0);
        frame.putInt(from.address()).putInt(to);
        frame.putShort((short) flow.sourcePort()).putShort((short) flow.targetPort());
        frame.putShort((short) (BYTES - UDP)).putShort((short) 0);
        int sum = 0;
        for (int at = IP; at < UDP; at += 2) {
            sum += frame.getChar(at);
        }
        frame.putShort(CHECKSUM, (short) ~(sum % 0xffff));
    }
}
