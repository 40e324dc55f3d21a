package dev.switchback.router.internal.capture;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads a capture one frame at a time, in constant memory. It takes pcap and pcapng, told apart by their first bytes,
 * plain or gzipped. Frames of other link layers come with an Ethernet header in place of their own. For one thread.
 */
public final class CaptureReader implements AutoCloseable {
    private final Path file;
    private final InputStream stream;
    private final CaptureBytes in;
    private final CaptureFormat container;
    private final FrameOrigins origins = new FrameOrigins();
    private long frames;
    private boolean ended;
    private @Nullable String damage;

    CaptureReader(Path file, InputStream stream) throws IOException {
        this.file = file;
        this.stream = stream;
        in = new CaptureBytes(stream);
        int magic = in.peekInt();
        try {
            if (magic == PcapNg.SECTION) {
                container = new PcapNg(in, origins);
            } else if (isMagic(magic)) {
                container = new Pcap(in, origins);
            } else {
                throw new InputException(
                        in.atEnd() ? "is empty" : "is not a pcap or pcapng capture",
                        "Give a file that tcpdump -w or Wireshark wrote");
            }
        } catch (InputException e) {
            throw e.at(file, 0);
        }
    }

    /** Opens a capture. Throws {@link InputException} if it is none. */
    public static CaptureReader open(Path file) {
        try {
            InputStream stream = TextFiles.open(file);
            try {
                return new CaptureReader(file, stream);
            } catch (IOException | InputException e) {
                stream.close();
                throw e;
            }
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }

    /** Whether a regular file starts as a capture does, whatever its name. */
    public static boolean isCapture(Path file) {
        try (InputStream stream = TextFiles.open(file)) {
            return isMagic(new CaptureBytes(stream).peekInt());
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isMagic(int word) {
        return word == PcapNg.SECTION || Pcap.isMagic(word) || Pcap.isMagic(Integer.reverseBytes(word));
    }

    /** The next frame, or null at the end of the file or at its {@link #damage}. */
    public @Nullable CapturedFrame next() {
        if (ended) {
            return null;
        }
        long start = in.position();
        try {
            CapturedFrame frame = container.next();
            ended = frame == null;
            frames += ended ? 0 : 1;
            return frame;
        } catch (IOException e) {
            ended = true;
            String cause = e instanceof EOFException ? "is truncated" : "is damaged (" + e.getMessage() + ")";
            damage = file + " " + cause + ": reading stopped at byte " + start + ", after " + frames
                    + (frames == 1 ? " whole frame" : " whole frames");
            return null;
        } catch (InputException e) {
            throw e.at(file, 0);
        }
    }

    /** Why and where reading stopped before the proper end of the file, if it did. */
    public Optional<String> damage() {
        return Optional.ofNullable(damage);
    }

    /** Warnings, if the frames read so far are not those of one direction of one port. */
    public List<String> mixtures() {
        return origins.mixtures(frames).stream().map(text -> file + " " + text).toList();
    }

    /** Whether the frames read so far were timed more finely than in microseconds. */
    public boolean nanosecondClock() {
        return container.nanosecondClock();
    }

    @Override
    public void close() {
        try {
            stream.close();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, e);
        }
    }
}
