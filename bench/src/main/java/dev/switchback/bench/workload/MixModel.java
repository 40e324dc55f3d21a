package dev.switchback.bench.workload;

import dev.switchback.forwarding.RouterConfig;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/**
 * Works out, without the engine, how a frame of a {@link MixTable} must leave: by the uniform model of RFC 3443, and
 * on the leg that docs/hashing.md names. Every frame is UDP in traffic class 0.
 */
final class MixModel {
    private static final int BUCKETS = 256;
    private static final int BOTTOM_OF_STACK = 0x100;

    private final RouterConfig config;
    private final boolean repaired;
    private final boolean byDevice;

    /** A frame as it leaves. */
    @SuppressWarnings("ArrayRecordComponent")
    record Departure(int port, byte[] bytes) {}

    /** Of a router that may have half of its next hops down, and may have the {@link FiveTupleCrc}. */
    MixModel(RouterConfig config, boolean repaired, boolean byDevice) {
        this.byDevice = byDevice;
        this.config = config;
        this.repaired = repaired;
    }

    /** Next hops 0 and 3 take 40% and 10% of a group's frames, and so half of the frames of every kind. */
    static boolean failsInRepair(int hop) {
        return MixTable.portOf(hop) == 0 || MixTable.portOf(hop) == 3;
    }

    /** The bypass of a next hop: one label toward another neighbour, on a VLAN if the next hop is on one. */
    static MixTable.LabelledHop bypassOf(int hop) {
        return new MixTable.LabelledHop(List.of(BenchRouter.inLabel(hop)), hop ^ 1);
    }

    Departure departure(MixTable.Entry entry, byte[] frame) {
        MixKind kind = entry.kind();
        int start = UdpFrames.ETHERTYPE_OFFSET + (kind.arrivesTagged() ? 6 : 2);
        ByteBuffer packet = ByteBuffer.wrap(frame.clone()).position(start).slice();
        List<MixTable.LabelledHop> legs = entry.target().legs();
        MixTable.LabelledHop leg = legs.get(
                kind.hasGroup() ? legOf(key(kind, packet), entry.target().salt()) : 0);
        List<Integer> labels = new ArrayList<>(leg.labels());
        if (kind == MixKind.NESTED) {
            labels.add(entry.label());
        }
        int hop = leg.hop();
        if (repaired && failsInRepair(hop)) {
            labels.addAll(0, bypassOf(hop).labels());
            hop = bypassOf(hop).hop();
        }
        int ttl = kind.labelsIn > 0 ? (packet.getInt() & 0xff) - 1 : decrementTtl(kind, packet);
        byte[] header = MixTable.headerOf(hop);
        ByteBuffer out = ByteBuffer.allocate(header.length + Integer.BYTES * labels.size() + packet.remaining());
        out.put(header);
        for (int i = 0; i < labels.size(); i++) {
            boolean bottom = i == labels.size() - 1 && kind.labelsIn < 2;
            out.putInt(labels.get(i) << 12 | (bottom ? BOTTOM_OF_STACK : 0) | ttl);
        }
        return new Departure(MixTable.portOf(hop), out.put(packet).array());
    }

    private static int decrementTtl(MixKind kind, ByteBuffer ip) {
        int at = kind == MixKind.PUSH_IPV6 ? 7 : 8;
        int ttl = (ip.get(at) & 0xff) - 1;
        ip.put(at, (byte) ttl);
        if (kind != MixKind.PUSH_IPV6) {
            UdpFrames.setIpv4Checksum(ip, 0);
        }
        return ttl;
    }

    /** The labels, and then IPv4's addresses, protocol and ports. */
    private static int[] key(MixKind kind, ByteBuffer packet) {
        int ip = Integer.BYTES * kind.labelsIn;
        return IntStream.concat(
                        IntStream.range(0, kind.labelsIn).map(i -> packet.getInt(Integer.BYTES * i) >>> 12),
                        IntStream.of(
                                packet.getInt(ip + 12),
                                packet.getInt(ip + 16),
                                packet.get(ip + 9),
                                packet.getInt(ip + 20)))
                .toArray();
    }

    private int legOf(int[] key, int salt) {
        int bucket = byDevice ? deviceBucket(key) : bucket(key, salt);
        double percent = 100 * (bucket + 0.5) / BUCKETS;
        int leg = 0;
        for (; percent >= BenchRouter.PERCENTS.get(leg); leg++) {
            percent -= BenchRouter.PERCENTS.get(leg);
        }
        return leg;
    }

    private int bucket(int[] key, int salt) {
        int hash = config.hash().hash(config.seed(), key, key.length);
        return mix(hash ^ mix(mix(config.seed() + 0x9e3779b9) + salt)) >>> 24;
    }

    private static int deviceBucket(int[] key) {
        CRC32 crc = new CRC32();
        crc.update(ByteBuffer.allocate(13)
                .putInt(key[0])
                .putInt(key[1])
                .put((byte) key[2])
                .putInt(key[3])
                .flip());
        return (int) (crc.getValue() % BUCKETS);
    }

    private static int mix(int value) {
        int x = (value ^ value >>> 16) * 0x85ebca6b;
        return (x ^ x >>> 13) * 0xc2b2ae35;
    }
}
