package dev.switchback.control.bfd.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.bfd.BfdKey;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * Keyed and meticulous keyed SHA-1 for one session (RFC 5880, sections 4.4 and 6.7.4).
 *
 * <pre>
 *   24 type   25 length   26 key id   27 zero   28 sequence number   32 the hash of the packet with the key in this place
 * </pre>
 */
final class Authenticator {
    static final int PACKET_LENGTH = 52;

    private static final int SEQUENCE = 28;
    private static final int HASH = 32;
    private static final int HASH_LENGTH = 20;

    final BfdKey key;
    private final int heading;
    private final MessageDigest sha1;
    private final byte[] keyed = new byte[PACKET_LENGTH];
    private final byte[] hash = new byte[HASH_LENGTH];
    private int nextSequence;
    private int receivedSequence;
    private long forgetAtNs = Long.MIN_VALUE;

    Authenticator(BfdKey key, int firstSequence) {
        this.key = key;
        nextSequence = firstSequence;
        heading = (key.meticulous() ? 5 : 4) << 24 | (PACKET_LENGTH - BfdPacket.LENGTH) << 16 | key.id() << 8;
        byte[] secret = key.secret();
        System.arraycopy(secret, 0, keyed, HASH, secret.length);
        try {
            sha1 = MessageDigest.getInstance("SHA-1");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JVM has no SHA-1", e);
        }
    }

    /** Adds the authentication section to an encoded packet. */
    void sign(MutableDirectBuffer buffer, int offset) {
        buffer.putInt(offset + BfdPacket.LENGTH, heading, BIG_ENDIAN);
        buffer.putInt(offset + SEQUENCE, nextSequence++, BIG_ENDIAN);
        digest(buffer, offset);
        buffer.putBytes(offset + HASH, hash);
    }

    /** Whether a packet is the peer's, and no replay. Only one that is moves the window of sequence numbers. */
    boolean accepts(BfdPacket packet, DirectBuffer buffer, int offset, long nowNs) {
        if (packet.length != PACKET_LENGTH
                || buffer.getInt(offset + BfdPacket.LENGTH, BIG_ENDIAN) >> 8 != heading >> 8) {
            return false;
        }
        int sequence = buffer.getInt(offset + SEQUENCE, BIG_ENDIAN);
        int ahead = sequence - receivedSequence;
        if (nowNs < forgetAtNs && (ahead < (key.meticulous() ? 1 : 0) || ahead > 3 * packet.multiplier)) {
            return false;
        }
        digest(buffer, offset);
        int difference = 0;
        for (int i = 0; i < HASH_LENGTH; i++) {
            difference |= hash[i] ^ buffer.getByte(offset + HASH + i);
        }
        if (difference == 0) {
            receivedSequence = sequence;
        }
        return difference == 0;
    }

    /** From this time on any sequence number will do, so that a restarted peer is heard again. */
    void forgetSequenceAt(long timeNs) {
        forgetAtNs = timeNs;
    }

    private void digest(DirectBuffer buffer, int offset) {
        buffer.getBytes(offset, keyed, 0, HASH);
        sha1.update(keyed);
        try {
            sha1.digest(hash, 0, HASH_LENGTH);
        } catch (DigestException e) {
            throw new IllegalStateException(e);
        }
    }
}
