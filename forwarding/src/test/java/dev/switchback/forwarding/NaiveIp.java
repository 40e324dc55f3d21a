package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.u16;
import static dev.switchback.forwarding.Frames.u8;

import dev.switchback.forwarding.NaiveRouter.Drop;
import dev.switchback.forwarding.packet.DropReason;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** How the {@link NaiveRouter} checks and cuts IP packets. */
final class NaiveIp {
    private NaiveIp() {}

    static int soundLength(byte[] ip) {
        boolean ipv4 = u8(ip, 0) >> 4 == 4;
        int total = ipv4 ? u16(ip, 2) : 40 + u16(ip, 4);
        require(!ipv4 || ((ip[0] & 15) >= 5 && total >= (ip[0] & 15) * 4), DropReason.BAD_IP_HEADER);
        require(total <= ip.length, DropReason.TRUNCATED);
        require(!ipv4 || Frames.headerChecksum(ip) == 0, DropReason.BAD_CHECKSUM);
        return total;
    }

    static List<byte[]> fragments(byte[] ip, int mtu) {
        int total;
        try {
            requireIp(ip);
            total = soundLength(ip);
        } catch (Drop unsound) {
            throw new Drop(DropReason.MTU_EXCEEDED);
        }
        if (total <= mtu) {
            return List.of(Arrays.copyOf(ip, total));
        }
        int header = (ip[0] & 15) * 4;
        int step = (mtu - header) / 8 * 8;
        require(
                ip[0] >> 4 == 4 && (ip[6] & 0x40) == 0 && step > 0 && (u16(ip, 6) & 0x1FFF) * 8 + total < 65_536,
                DropReason.MTU_EXCEEDED);
        List<byte[]> pieces = new ArrayList<>();
        for (int at = header; at < total; at += step) {
            byte[] piece = join(Arrays.copyOf(ip, header), Arrays.copyOfRange(ip, at, Math.min(total, at + step)));
            int field = u16(ip, 6) + (at - header) / 8 | (at + step < total ? 0x2000 : 0);
            pieces.add(Frames.amend(Frames.with16(piece, 2, piece.length), 6, field));
        }
        return pieces;
    }

    static void requireIp(byte[] ip) {
        require(ip.length > 0, DropReason.TRUNCATED);
        require(ip[0] >> 4 == 4 || ip[0] >> 4 == 6, DropReason.UNKNOWN_PAYLOAD);
        require(ip.length >= (ip[0] >> 4 == 4 ? 20 : 40), DropReason.TRUNCATED);
    }

    static void require(boolean condition, DropReason otherwise) {
        if (!condition) {
            throw new Drop(otherwise);
        }
    }
}
