package dev.switchback.router.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.router.internal.capture.Captures;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds; with JAZZER_FUZZ=1 it looks for new ones. */
class HostStackFuzzTest {
    private static final String TO_ROUTER = "020000000010 020000000020";
    private static final String PING = "4500001c 00010000 4001 0000 c0000202 c0000201 0800 f7ff 00000000";
    private static final String SOLICITATION =
            "60000000 0020 3aff 20010db8000000000000000000000002 20010db8000000000000000000000001"
                    + " 8700 0000 00000000 20010db8000000000000000000000001 0101 020000000020";

    @TempDir
    static Path folder;

    private static ControlLoop loop;

    @BeforeAll
    static void start() {
        RouterTables tables = Lab.configuration(folder, """
       ip link set eth0 address 02:00:00:00:00:10 up
       ip addr add 192.0.2.1/24 dev eth0
       ip addr add 2001:db8::1/64 dev eth0
       """).tables();
        loop = new ControlLoop(tables, ControlSettings.builder().build(), ControlHost.NONE, 0);
    }

    @AfterAll
    static void stop() {
        loop.close();
    }

    static Stream<byte[]> seeds() {
        return Stream.of(
                        "0806 0001 0800 0604 0001 020000000020 c0000202 000000000000 c0000201",
                        "8100 0064 0800" + PING,
                        "8847 00064140" + PING,
                        "86dd" + SOLICITATION)
                .map(packet -> Captures.hex(TO_ROUTER + packet));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "25s")
    void fuzz(byte[] bytes) {
        anyFrameIsAnsweredOnceOrNotAtAll(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyFrameIsAnsweredOnceOrNotAtAll(byte[] bytes) {
        assertThat(answers(bytes)).hasSizeLessThan(2);
        // A fuzzer rarely finds a checksum, so it is put right where an IPv6 message would have it.
        int message = 14 + 40;
        if (bytes.length >= message + 4) {
            UnsafeBuffer mended = new UnsafeBuffer(bytes.clone());
            mended.putShort(message + 2, (short) 0);
            mended.putShort(
                    message + 2, HostFrames.icmpChecksum(mended, true, message, bytes.length), ByteOrder.BIG_ENDIAN);
            assertThat(answers(mended.byteArray())).hasSizeLessThan(2);
        }
    }

    @Test
    void theIpv4SeedsAreAnsweredToTheirSender() {
        assertThat(seeds().limit(3))
                .allSatisfy(seed -> assertThat(answers(seed))
                        .singleElement()
                        .satisfies(answer -> assertThat(answer).startsWith(Captures.hex("020000000020 020000000010"))));
    }

    private static List<byte[]> answers(byte[] frame) {
        List<byte[]> answers = new ArrayList<>();
        HostFrames.Out out = (port, answer) -> answers.add(answer);
        NeighbourResolver neighbours = new NeighbourResolver(loop, out, (neighbour, known) -> {});
        neighbours.configure(new NeighbourResolver.AttachedLinks(NeighbourResolver.AttachedLinks.NONE, loop.tables()));
        new HostStack(loop, neighbours, out, out).take(0, new UnsafeBuffer(frame), 0, frame.length, System.nanoTime());
        return answers;
    }
}
