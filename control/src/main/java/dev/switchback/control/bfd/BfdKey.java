package dev.switchback.control.bfd;

import dev.switchback.control.plan.InputException;
import java.security.MessageDigest;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A secret for keyed SHA-1 authentication (RFC 5880, section 6.7.4). It also signs the notices on the session's link.
 *
 * @param id the Auth Key ID, from 0 to 255
 * @param secret 1 to 20 bytes
 * @param meticulous whether every packet must carry a new sequence number (type 5) or need not (type 4)
 */
public record BfdKey(int id, byte[] secret, boolean meticulous) {
    /** Throws {@link InputException} for a value that BFD cannot carry. */
    public BfdKey {
        if (id < 0 || id > 255) {
            throw new InputException("the BFD key id is " + id, "Give one from 0 to 255");
        }
        if (secret.length < 1 || secret.length > 20) {
            throw new InputException("the BFD key has " + secret.length + " bytes", "Give it from 1 to 20");
        }
        secret = secret.clone();
    }

    @Override
    public byte[] secret() {
        return secret.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BfdKey that
                && id == that.id
                && meticulous == that.meticulous
                && MessageDigest.isEqual(secret, that.secret);
    }

    @Override
    public int hashCode() {
        return Objects.hash(id, meticulous);
    }

    /** Leaves the secret out. */
    @Override
    public String toString() {
        return (meticulous ? "meticulous " : "") + "keyed SHA-1, key " + id;
    }
}
