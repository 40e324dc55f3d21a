package dev.switchback.control.config;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a single-hop BFD session.
 *
 * @param signal the name of the signal that it drives
 * @param transmitNs the least interval at which to send, or 0 for the router's default
 * @param receiveNs the least interval at which to receive, or 0 for the router's default
 * @param multiplier from 1 to 255, or 0 for the router's default
 * @param key the key that authenticates the session, or null
 */
public record BfdPeer(
        String signal,
        long transmitNs,
        long receiveNs,
        int multiplier,
        @Nullable Key key) {
    /** A key for the keyed SHA-1 of RFC 5880, section 6.7.4. Its text never shows the secret. */
    public record Key(int id, String secret, boolean meticulous) {
        private static final int MAX_BYTES = 20;

        /** Throws {@link InputException} unless the secret has 1 to 20 bytes. */
        public Key {
            int bytes = secret.getBytes(StandardCharsets.UTF_8).length;
            if (bytes == 0 || bytes > MAX_BYTES) {
                throw new InputException("the BFD key has " + bytes + " bytes", "Use 1 to " + MAX_BYTES);
            }
        }

        /** The key whose secret is the one line of a file. */
        public static Key read(int id, Path file, boolean meticulous) {
            return new Key(id, TextFiles.read(file, 1).strip(), meticulous);
        }

        @Override
        public String toString() {
            return "key " + id;
        }
    }
}
