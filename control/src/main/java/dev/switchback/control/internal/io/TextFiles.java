package dev.switchback.control.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.switchback.control.plan.InputException;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;

/**
 * Opens files as people save them: plain or gzipped, in UTF-8, UTF-16 or Windows-1252, with any line ends.
 *
 * <p>The JDK does the decoding and splits the lines. The encoding is chosen by two fixed rules and not by a statistical
 * detector, which misreads short files: chardet4j takes Troms&oslash; in Windows-1252 for Central European text, and
 * juniversalchardet misses UTF-16 that has no byte-order mark.
 */
public final class TextFiles {
    private static final int MIB = 1 << 20;
    private static final int READ_AHEAD_BYTES = 1 << 15;

    private TextFiles() {}

    /** A file's bytes as a stream, unpacked if they are gzipped. */
    public static InputStream open(Path file) throws IOException {
        PushbackInputStream in = new LookaheadStream(Files.newInputStream(file));
        try {
            return startsWith(peek(in), 0x1f, 0x8b) ? new GZIPInputStream(in, 1 << 16) : in;
        } catch (IOException e) {
            in.close();
            throw e;
        }
    }

    /** Opens a file of at most {@code limitMib} MiB unpacked. Reading past that throws {@link InputException}. */
    public static InputStream open(Path file, int limitMib) throws IOException {
        long limit = (long) limitMib * MIB;
        if (Files.size(file) > limit) {
            throw tooLarge(file, limitMib);
        }
        return new LimitedStream(open(file), limit, () -> tooLarge(file, limitMib));
    }

    /** A whole file of at most {@code limitMib} unpacked, with no byte-order mark and with line feeds alone. */
    public static String read(Path file, int limitMib) {
        try (InputStream in = open(file, limitMib)) {
            return text(in.readAllBytes());
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** Decodes a whole file's bytes as {@link #read} does. */
    public static String text(byte[] bytes) {
        String text = utf16(bytes).map(wide -> new String(bytes, wide)).orElseGet(() -> decode(bytes));
        return unmarked(text).replace("\r\n", "\n").replace('\r', '\n');
    }

    /** Hands over each line with its number, and holds only one in memory. {@code file} is the stream's name. */
    public static void eachLine(Path file, InputStream bytes, ObjIntConsumer<String> action) throws IOException {
        PushbackInputStream in = new PushbackInputStream(bytes, 2);
        Optional<Charset> wide = utf16(peek(in));
        int[] number = {1};
        LimitedStream limited = new LimitedStream(
                in,
                (wide.isPresent() ? 2 : 1) * MIB + READ_AHEAD_BYTES,
                () -> new InputException(
                        file,
                        number[0],
                        "the line is longer than the limit of 1 MiB",
                        "Check that it is the right file"));
        // Latin-1 keeps each byte as it is, until its line is whole and can be tried as UTF-8.
        BufferedReader reader = new BufferedReader(new InputStreamReader(limited, wide.orElse(ISO_8859_1)));
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            limited.count = 0;
            action.accept(unmarked(wide.isPresent() ? line : decode(line.getBytes(ISO_8859_1))), number[0]++);
        }
    }

    /** Tells the user that a file within its limits is still too much for this JVM. */
    public static InputException beyondHeap(Path file) {
        return new InputException(
                file,
                0,
                "does not fit in a heap of " + Runtime.getRuntime().maxMemory() / MIB + " MiB",
                "Give Java more with -Xmx, which the launcher takes from SWITCHBACK_JAVA_OPTS");
    }

    /** Tells the user why a file could not be read. */
    public static InputException unreadable(Path file, IOException e) {
        return new InputException(file, 0, "cannot be read: " + reason(e), "Check its name, and that it is whole");
    }

    /** Tells the user why a file could not be written. */
    public static InputException unwritable(Path file, IOException e) {
        return new InputException(file, 0, "cannot be written: " + reason(e), "Check the folder and its free space");
    }

    /** The cause of a failure in plain words, without the name of a Java class. */
    public static String reason(IOException e) {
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

    private static InputException tooLarge(Path file, int limitMib) {
        return new InputException(
                file,
                0,
                "holds more than the limit of " + limitMib + " MiB",
                "Check that it is the right file, or make it smaller");
    }

    private static byte[] peek(PushbackInputStream in) throws IOException {
        byte[] start = in.readNBytes(2);
        in.unread(start);
        return start;
    }

    private static Optional<Charset> utf16(byte[] start) {
        if (startsWith(start, 0xff, 0xfe) || (start.length > 1 && start[0] != 0 && start[1] == 0)) {
            return Optional.of(StandardCharsets.UTF_16LE);
        }
        return startsWith(start, 0xfe, 0xff) || (start.length > 1 && start[0] == 0 && start[1] != 0)
                ? Optional.of(StandardCharsets.UTF_16BE)
                : Optional.empty();
    }

    /** Decodes bytes as UTF-8 if they are valid UTF-8, and otherwise as Windows-1252. */
    private static String decode(byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        return text.indexOf('\ufffd') < 0 || Arrays.equals(text.getBytes(StandardCharsets.UTF_8), bytes)
                ? text
                : new String(bytes, Charset.forName("windows-1252"));
    }

    private static String unmarked(String text) {
        return text.startsWith("\ufeff") ? text.substring(1) : text;
    }

    private static boolean startsWith(byte[] bytes, int first, int second) {
        return bytes.length > 1 && bytes[0] == (byte) first && bytes[1] == (byte) second;
    }

    /**
     * Finds out whether more is to come by waiting for one byte. The JDK's file stream seeks to find out, which a pipe
     * refuses, and its gzip stream takes "nothing yet" for the end.
     */
    private static final class LookaheadStream extends PushbackInputStream {
        LookaheadStream(InputStream in) {
            super(in, 2);
        }

        @Override
        public int available() throws IOException {
            int next = read();
            if (next >= 0) {
                unread(next);
            }
            return next < 0 ? 0 : 1;
        }
    }

    /** Throws as soon as more than a given number of bytes have been read. */
    private static final class LimitedStream extends FilterInputStream {
        private final long limit;
        private final Supplier<InputException> refusal;
        private long count;

        LimitedStream(InputStream in, long limit, Supplier<InputException> refusal) {
            super(in);
            this.limit = limit;
            this.refusal = refusal;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int read = in.read(into, offset, length);
            count += Math.max(read, 0);
            if (count > limit) {
                throw refusal.get();
            }
            return read;
        }
    }
}
