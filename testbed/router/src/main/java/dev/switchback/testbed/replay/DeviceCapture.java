package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CaptureReader;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a device sent on one port, read as a stream in which one may look ahead. */
final class DeviceCapture implements AutoCloseable {
    final String port;
    private final Path file;
    private final CaptureReader reader;
    private final List<CapturedFrame> ahead = new ArrayList<>();
    private long taken;
    private long snapped;
    private long firstWithoutHeaders;

    DeviceCapture(PortCapture capture) {
        port = capture.port();
        file = capture.file();
        reader = CaptureReader.open(file);
    }

    static String describe(CapturedFrame frame) {
        return "a frame of " + frame.wireLength() + " bytes";
    }

    /** The same, with what it carries. */
    static String identify(CapturedFrame frame) {
        return describe(frame) + " (" + new Dissection(frame.bytes()).protocol() + ")";
    }

    /** How many frames have been taken. */
    long taken() {
        return taken;
    }

    @Nullable
    CapturedFrame peek(int skipped) {
        while (ahead.size() <= skipped) {
            CapturedFrame next = reader.next();
            if (next == null) {
                return null;
            }
            ahead.add(next);
            snapped += next.snapped() ? 1 : 0;
            if (firstWithoutHeaders == 0
                    && next.snapped()
                    && new Dissection(next.bytes()).headerBytes() > next.bytes().length) {
                firstWithoutHeaders = taken + ahead.size();
            }
        }
        return ahead.get(skipped);
    }

    @Nullable
    CapturedFrame take() {
        if (peek(0) == null) {
            return null;
        }
        taken++;
        return ahead.remove(0);
    }

    List<String> damage() {
        return reader.damage().stream().toList();
    }

    /** Why the frames read so far cannot show that the device is right. */
    List<Difference> obstacles() {
        List<Difference> found = new ArrayList<>();
        damage().forEach(damage -> found.add(Difference.unreadable(port, taken + ahead.size() + 1, damage)));
        if (firstWithoutHeaders > 0) {
            found.add(Difference.unreadable(
                    port, firstWithoutHeaders, file + " was snapped within the headers that a router writes"));
        }
        return found;
    }

    List<String> warnings() {
        List<String> found = new ArrayList<>(reader.mixtures());
        if (snapped > 0) {
            found.add(file + " lacks the ends of " + snapped + " frames, so those were not compared");
        }
        return found;
    }

    @Override
    public void close() {
        reader.close();
    }
}
