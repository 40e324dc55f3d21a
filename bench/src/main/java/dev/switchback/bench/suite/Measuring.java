package dev.switchback.bench.suite;

import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.PcapWriter;
import dev.switchback.testbed.internal.tester.CaptureMatch;
import dev.switchback.testbed.internal.tester.DeviceResult;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time that {@code measure} takes for two captures of 100 flows, which each lose 30 packets in the middle. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@BenchmarkMode(Mode.SingleShotTime)
@Measurement(iterations = 1)
public class Measuring extends Suite {
    private static final int FLOWS = 100;
    private static final int LOST = 30;
    private static final long INTERVAL_NS = 1_000_000;
    private static final String MACS = "020000000001020000000002";
    private static final String PACKET =
            "450000320000400040110000c6120001c6130002" + "00000009001e0000" + "00".repeat(22);

    @Param("1000000")
    public int packets;

    private Path sent;
    private Path received;

    @Setup
    public void capture() throws IOException {
        ParameterValues.within("packets", packets, 100 * FLOWS, 100_000_000);
        sent = write("0800", false);
        received = write("88470006413f", true);
    }

    @Benchmark
    public DeviceResult.Figures match() {
        DeviceResult.Figures figures =
                CaptureMatch.measure(sent, List.of(received)).figures();
        if (figures.delivered() != packets - FLOWS * LOST || figures.worstOutageMs() != LOST + 1) {
            throw new WorkNotDone("The outage that was measured is not the one in the captures.");
        }
        return figures;
    }

    @TearDown
    public void delete() throws IOException {
        Files.delete(sent);
        Files.delete(received);
    }

    private Path write(String typeAndLabels, boolean withGap) throws IOException {
        Path file = Files.createTempFile("measuring", ".pcap");
        byte[] template = HexFormat.of().parseHex(MACS + typeAndLabels + PACKET);
        int gap = packets / FLOWS / 2;
        try (PcapWriter out = new PcapWriter(file, true)) {
            for (int number = 0; number < packets; number++) {
                int round = number / FLOWS;
                if (!withGap || round < gap || round >= gap + LOST) {
                    byte[] frame = Arrays.copyOf(template, template.length);
                    ByteBuffer.wrap(frame)
                            .putShort(frame.length - 30, (short) (50_000 + number % FLOWS))
                            .putInt(frame.length - 4, round);
                    out.write(new CapturedFrame(round * INTERVAL_NS + number % FLOWS, frame));
                }
            }
            out.finish();
            out.commit();
        }
        return file;
    }
}
