package dev.switchback.bench.suite;

import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.capture.CaptureReader;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Picks from a capture the frames that can be timed. */
final class CaptureFilter {
    private static final int MAX_FRAME_BYTES = 9216;
    private static final int MAX_FRAMES = 4_000_000;

    private CaptureFilter() {}

    /** The frames that a fresh router forwards, up to what a frame source holds. A snapped frame is padded with zeros. */
    static List<byte[]> forwardedBy(Router router, int port, Path capture, boolean skipDrops, Consumer<String> log) {
        List<byte[]> forwarded = new ArrayList<>();
        Map<String, Integer> dropped = new TreeMap<>();
        Burst burst = new Burst(1, MAX_FRAME_BYTES);
        long read = 0;
        try (CaptureReader reader = CaptureReader.open(capture)) {
            long room = CopyingFrameSource.LIMIT_BYTES - MAX_FRAME_BYTES;
            for (CapturedFrame frame; room > 0 && read < MAX_FRAMES && (frame = reader.next()) != null; read++) {
                if (frame.wireLength() > MAX_FRAME_BYTES) {
                    dropped.merge("oversize_frame", 1, Integer::sum);
                    continue;
                }
                byte[] bytes = frame.snapped() ? Arrays.copyOf(frame.bytes(), frame.wireLength()) : frame.bytes();
                burst.clear();
                burst.add(port, bytes);
                router.worker(0).forward(burst, read);
                if (burst.verdict(0) == Verdict.FORWARDED) {
                    forwarded.add(bytes);
                    room -= bytes.length;
                } else if (burst.verdict(0) == Verdict.DROPPED) {
                    dropped.merge(burst.dropReason(0).id(), 1, Integer::sum);
                }
            }
            reader.damage().ifPresent(log);
        }
        String account = "Of " + read + " frames read from " + capture + ", the router forwards " + forwarded.size()
                + (dropped.isEmpty() ? "" : " and drops " + dropped) + ".";
        if (forwarded.isEmpty()) {
            throw new WorkNotDone(account + " 'switchback forward' tells what becomes of each.");
        }
        if (!dropped.isEmpty() && !skipDrops) {
            throw new WorkNotDone(account + " If that is right, time the forwarded ones with -p drops=skip.");
        }
        log.accept(account);
        return forwarded;
    }
}
