package dev.switchback.control.config;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a single-hop BFD session (RFC 5881). Immutable.
 *
 * @param signal the name of the signal that the session drives
 * @param transmitNs the Desired Min TX Interval in nanoseconds, or 0 for the router's default
 * @param receiveNs the Required Min RX Interval in nanoseconds, or 0 for the router's default
 * @param multiplier the Detect Mult, from 1 to 255, or 0 for the router's default
 * @param key the key that authenticates the session, or null
 */
public record BfdPeer(
        String signal,
        long transmitNs,
        long receiveNs,
        int multiplier,
        @Nullable Key key) {
    /**
     * A key for the keyed SHA-1 of RFC 5880, section 6.7.4. Its {@code toString} never shows the secret. Immutable.
     *
     * @param id the Auth Key ID, from 0 to 255
     * @param secret from 1 to 20 bytes in UTF-8
     * @param meticulous whether the sequence number must rise with every packet
     */
    public record Key(int id, String secret, boolean meticulous) {
        private static final int MAX_BYTES = 20;

        /** Throws {@link InputException} unless the secret has 1 to 20 bytes. */
        public Key {
            int bytes = secret.getBytes(StandardCharsets.UTF_8).length;
            if (bytes == 0 || bytes > MAX_BYTES) {
                throw new InputException("the BFD key has " + bytes + " bytes", "Use 1 to " + MAX_BYTES);
            }
        }

        /**
         * Reads a key whose secret is the one line of a file.
         *
         * @throws InputException if the file cannot be read, or the secret does not have 1 to 20 bytes
         */
        public static Key read(int id, Path file, boolean meticulous) {
            return new Key(id, TextFiles.read(file, 1).strip(), meticulous);
        }

        @Override
        public String toString() {
            return "key " + id;
        }
    }
}
