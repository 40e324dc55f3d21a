package dev.switchback.control.plan.internal;

import dev.switchback.control.plan.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.GZIPInputStream;

/** Opens files as people save them: plain or gzipped, in UTF-8, UTF-16 or Windows-1252, with any line ends. */
public final class TextFiles {
    private static final int MIB = 1 << 20;

    private TextFiles() {}

    /** A file's bytes as a stream, unpacked if they are gzipped. */
    public static InputStream open(Path file) throws IOException {
        PushbackInputStream in = new PushbackInputStream(Files.newInputStream(file), 2);
        try {
            byte[] magic = in.readNBytes(2);
            in.unread(magic);
            return startsWith(magic, 0x1f, 0x8b) ? new GZIPInputStream(in, 1 << 16) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** A whole file of at most {@code limitMib} unpacked, with no byte-order mark and with line feeds alone. */
    public static String read(Path file, int limitMib) {
        try (InputStream in = open(file)) {
            byte[] bytes = in.readNBytes(limitMib * MIB);
            if (in.read() >= 0) {
                throw new InputException(
                        file,
                        0,
                        "holds more than the limit of " + limitMib + " MiB",
                        "Split it, or check that it is the right file");
            }
            return decode(bytes).replace("\r\n", "\n").replace('\r', '\n');
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Tells the user why a file could not be read. */
    public static InputException unreadable(Path file, IOException e) {
        return new InputException(file, 0, "cannot be read: " + reason(e), "Check its name, and that it is whole");
    }

    /** Tells the user why a file could not be written. */
    public static InputException unwritable(Path file, IOException e) {
        return new InputException(file, 0, "cannot be written: " + reason(e), "Check the folder and its free space");
    }

    static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileSystemException system) {
            return Objects.requireNonNullElse(system.getReason(), system.getFile() + " is in the way");
        }
        return e instanceof EOFException ? "it is cut short" : String.valueOf(e.getMessage());
    }

    private static String decode(byte[] bytes) {
        String text;
        if (startsWith(bytes, 0xff, 0xfe) || (bytes.length > 1 && bytes[0] != 0 && bytes[1] == 0)) {
            text = new String(bytes, StandardCharsets.UTF_16LE);
        } else if (startsWith(bytes, 0xfe, 0xff) || (bytes.length > 1 && bytes[0] == 0 && bytes[1] != 0)) {
            text = new String(bytes, StandardCharsets.UTF_16BE);
        } else {
            try {
                text = StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(bytes))
                        .toString();
            } catch (CharacterCodingException notUtf8) {
                text = new String(bytes, Charset.forName("windows-1252"));
            }
        }
        return text.startsWith("\ufeff") ? text.substring(1) : text;
    }

    private static boolean startsWith(byte[] bytes, int first, int second) {
        return bytes.length > 1 && bytes[0] == (byte) first && bytes[1] == (byte) second;
    }
}
