package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.from;
import static dev.switchback.forwarding.Frames.i32;
import static dev.switchback.forwarding.Frames.u16;
import static dev.switchback.forwarding.Frames.u8;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.zip.CRC32;

/** The flow key and the fast hash as docs/hashing.md describes them. */
final class NaiveHash {
    private NaiveHash() {}

    static int crc32(List<Integer> key) {
        CRC32 crc = new CRC32();
        key.forEach(word -> crc.update(Frames.bytes(word, 4)));
        return (int) crc.getValue();
    }

    static int fast(int seed, List<Integer> key) {
        long state = seed & 0xFFFFFFFFL;
        for (int i = 0; i < key.size(); i += 2) {
            state ^= ((long) key.get(i) << 32) + (i + 1 < key.size() ? key.get(i + 1) & 0xFFFFFFFFL : 0);
            state *= 0x9E3779B97F4A7C15L;
            state ^= state >>> 32;
        }
        return (int) state;
    }

    /** Null if the packet ends too soon. */
    static List<Integer> key(RouterConfig config, byte[] packet, boolean labelled) {
        List<Integer> key = new ArrayList<>();
        byte[] rest = packet;
        boolean extended = false;
        boolean entropy = false;
        for (boolean more = labelled; more; rest = from(rest, 4)) {
            if (packet.length - rest.length == 4 * config.hashDepth()) {
                return key;
            }
            if (rest.length < 4) {
                return null;
            }
            int label = i32(rest, 0) >>> 12;
            if (label > 15 && !extended) {
                key.add(label);
            }
            if (entropy) {
                return key;
            }
            entropy = label == 7 && !extended;
            extended = label == 15 && !extended;
            more = (rest[2] & 1) == 0;
        }
        if (labelled && !config.hashPayload()) {
            return key;
        }
        if (rest.length == 0) {
            return null;
        }
        int labels = key.size();
        addIp(rest, key);
        if (key.size() > labels && !config.hashPorts()) {
            key.set(key.size() - 1, 0);
        }
        return key;
    }

    private static void addIp(byte[] ip, List<Integer> key) {
        if (u8(ip, 0) >> 4 == 4 && ip.length >= 20) {
            int header = (ip[0] & 15) * 4;
            boolean readable = header >= 20 && (u16(ip, 6) & 0x3FFF) == 0;
            key.addAll(List.of(
                    i32(ip, 12), i32(ip, 16), u8(ip, 9), readable ? ports(ip, u8(ip, 9), header, u16(ip, 2)) : 0));
        } else if (u8(ip, 0) >> 4 == 6 && ip.length >= 40) {
            for (int at = 8; at < 40; at += 4) {
                key.add(i32(ip, at));
            }
            addUpperLayer(ip, key);
        }
    }

    private static void addUpperLayer(byte[] ip, List<Integer> key) {
        int total = Math.min(ip.length, 40 + u16(ip, 4));
        int protocol = u8(ip, 6);
        int at = 40;
        boolean fragment = false;
        for (int seen = 0;
                seen < 8 && !fragment && Set.of(0, 43, 44, 51, 60).contains(protocol) && at + 8 <= total;
                seen++) {
            fragment = protocol == 44;
            int length = protocol == 51 ? 4 * u8(ip, at + 1) + 8 : 8 * u8(ip, at + 1) + 8;
            protocol = u8(ip, at);
            at += length;
        }
        key.addAll(List.of((i32(ip, 0) & 0xFFFFF) * 256 + protocol, fragment ? 0 : ports(ip, protocol, at, total)));
    }

    private static int ports(byte[] ip, int protocol, int at, int total) {
        return Set.of(6, 17, 33, 132, 136).contains(protocol) && at + 4 <= Math.min(total, ip.length) ? i32(ip, at) : 0;
    }
}
