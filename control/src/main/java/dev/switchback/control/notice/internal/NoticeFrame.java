package dev.switchback.control.notice.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.bfd.BfdKey;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The payload of a datagram of notices, or of their acknowledgements, which repeat them.
 *
 * <pre>
 *   header   0 version   1 flags: 1 acknowledges, 2 signed   2 count
 *   notice   0 link   4 origin   8 sequence number   16 hops   18 state: 0 up, 1 down   19 zero
 *   if signed, the first 16 bytes of the HMAC-SHA-256 of all the above
 * </pre>
 */
record NoticeFrame(boolean acknowledges, List<Notice> notices) {
    /** As many as fit in an IPv4 datagram of 576 bytes. */
    static final int MAX_NOTICES = 24;

    private static final int VERSION = 1;
    private static final int ACKNOWLEDGES = 1;
    private static final int SIGNED = 2;
    private static final int HEADER = 4;
    private static final int NOTICE = 20;
    private static final int SIGNATURE = 16;
    private static final int MAX_LINK = (1 << 20) - 1;
    private static final long MAX_SEQUENCE = 1L << 62;

    /** Writes the payload, and returns its length. */
    int encode(MutableDirectBuffer buffer, int offset, @Nullable BfdKey key) {
        int flags = (acknowledges ? ACKNOWLEDGES : 0) | (key == null ? 0 : SIGNED);
        buffer.putInt(offset, VERSION << 24 | flags << 16 | notices.size(), BIG_ENDIAN);
        int at = offset + HEADER;
        for (Notice notice : notices) {
            buffer.putInt(at, notice.link(), BIG_ENDIAN);
            buffer.putInt(at + 4, notice.origin(), BIG_ENDIAN);
            buffer.putLong(at + 8, notice.sequence(), BIG_ENDIAN);
            buffer.putInt(at + 16, notice.hops() << 16 | (notice.down() ? 1 << 8 : 0), BIG_ENDIAN);
            at += NOTICE;
        }
        if (key != null) {
            buffer.putBytes(at, signature(buffer, offset, at - offset, key));
            at += SIGNATURE;
        }
        return at - offset;
    }

    /** Reads a payload; null if it is malformed or of another version. */
    static @Nullable NoticeFrame decode(DirectBuffer buffer, int offset, int length) {
        if (length < HEADER || Udp.u8(buffer, offset) != VERSION) {
            return null;
        }
        int flags = Udp.u8(buffer, offset + 1);
        int count = Udp.u16(buffer, offset + 2);
        if (count > MAX_NOTICES || length != HEADER + count * NOTICE + ((flags & SIGNED) == 0 ? 0 : SIGNATURE)) {
            return null;
        }
        List<Notice> notices = new ArrayList<>(count);
        for (int at = offset + HEADER; notices.size() < count; at += NOTICE) {
            int link = buffer.getInt(at, BIG_ENDIAN);
            long sequence = buffer.getLong(at + 8, BIG_ENDIAN);
            int state = Udp.u8(buffer, at + 18);
            if (link < 0 || link > MAX_LINK || sequence < 0 || sequence > MAX_SEQUENCE || state > 1) {
                return null;
            }
            notices.add(new Notice(
                    link, buffer.getInt(at + 4, BIG_ENDIAN), sequence, state == 1, Udp.u16(buffer, at + 16)));
        }
        return new NoticeFrame((flags & ACKNOWLEDGES) != 0, notices);
    }

    /** Whether a payload that decodes is signed with this key or, with no key, unsigned. */
    static boolean isAuthentic(DirectBuffer buffer, int offset, int length, @Nullable BfdKey key) {
        boolean signed = (Udp.u8(buffer, offset + 1) & SIGNED) != 0;
        if (key == null || !signed) {
            return key == null && !signed;
        }
        byte[] given = new byte[SIGNATURE];
        buffer.getBytes(offset + length - SIGNATURE, given);
        return MessageDigest.isEqual(given, signature(buffer, offset, length - SIGNATURE, key));
    }

    private static byte[] signature(DirectBuffer buffer, int offset, int length, BfdKey key) {
        byte[] signed = new byte[length];
        buffer.getBytes(offset, signed);
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key.secret(), mac.getAlgorithm()));
            return Arrays.copyOf(mac.doFinal(signed), SIGNATURE);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no HMAC-SHA-256", e);
        }
    }
}
