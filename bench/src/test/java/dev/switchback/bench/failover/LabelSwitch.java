package dev.switchback.bench.failover;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/** A router with three labels, and frames for it. They arrive on eth0. */
public final class LabelSwitch {
    /** Leaves by eth1, and by eth2 under one more label while that is down. */
    public static final int PROTECTED = 18;

    /** Leaves by eth1 or not at all. */
    public static final int UNPROTECTED = 19;

    /** Leaves by eth2. */
    public static final int ELSEWHERE = 20;

    public static final String CONFIG = """
            ip link set eth0 address 02:00:00:00:00:10 up
            ip link set eth1 address 02:00:00:00:00:11 up
            ip link set eth2 address 02:00:00:00:00:12 up
            ip neigh add 198.51.100.2 lladdr 02:00:00:00:00:21 dev eth1
            ip neigh add 198.51.100.6 lladdr 02:00:00:00:00:22 dev eth2
            ip -f mpls route add 18 as 200 via inet 198.51.100.2 dev eth1
            ip -f mpls route add 18 as 900/200 via inet 198.51.100.6 dev eth2 metric 10
            ip -f mpls route add 19 as 201 via inet 198.51.100.2 dev eth1
            ip -f mpls route add 20 as 202 via inet 198.51.100.6 dev eth2
            """;

    private static final int FRAME_BYTES = 64;

    private LabelSwitch() {}

    static byte[] frame(int label) {
        return ByteBuffer.allocate(FRAME_BYTES)
                .put(HexFormat.of().parseHex("0200000000100200000000208847"))
                .putInt(label << 12 | 0x100 | 64)
                .array();
    }

    /** A pcap file with a frame for each label. */
    public static byte[] capture(int... labels) {
        ByteBuffer file = ByteBuffer.allocate(24 + labels.length * (16 + FRAME_BYTES))
                .put(HexFormat.of().parseHex("a1b2c3d40002000400000000000000000000ffff00000001"));
        for (int label : labels) {
            file.putLong(0).putInt(FRAME_BYTES).putInt(FRAME_BYTES).put(frame(label));
        }
        return file.array();
    }
}
