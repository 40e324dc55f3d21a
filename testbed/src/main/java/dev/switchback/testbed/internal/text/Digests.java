package dev.switchback.testbed.internal.text;

import dev.switchback.control.internal.io.AtomicFiles;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** Short names for content: the first 64 bits of its SHA-256, in hexadecimal. */
public final class Digests {
    private Digests() {}

    /** The digest of some lines, in order. */
    public static String of(List<String> lines) {
        return of(out -> out.write(String.join("\n", lines).getBytes(StandardCharsets.UTF_8)));
    }

    public static String of(AtomicFiles.Content content) {
        try {
            MessageDigest sha = MessageDigest.getInstance("SHA-256");
            content.writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), sha));
            return HexFormat.of().formatHex(sha.digest(), 0, Long.BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
