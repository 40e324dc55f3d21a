package dev.switchback.testbed.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds; with JAZZER_FUZZ=1 it looks for new ones. */
class FrameDiffFuzzTest {
    static Stream<byte[]> seeds() {
        return Stream.of(
                        "8100 0064 8847 00007040 12345140 46000024 00010000 4011 0000 c0000202 cb007107 01010100 0001 0035 000c 0000 cafef00d",
                        "86dd 60000000 0008 3a40" + "20010db8".repeat(8) + "8000 0000 00000000")
                .map(packet -> Captures.hex("020000000010 020000000020" + packet));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "25s")
    void fuzz(byte[] bytes) {
        aChangedByteIsFoundWhereItIs(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aChangedByteIsFoundWhereItIs(byte[] bytes) {
        FrameDiff diff = new FrameDiff(List.of());
        for (int at = 0; at < Math.min(200, new Dissection(bytes).packetEnd()); at++) {
            byte[] changed = bytes.clone();
            changed[at] ^= (byte) (1 << at % 8);
            assertThat(diff.first(new CapturedFrame(0, bytes), new CapturedFrame(0, changed))
                            .map(FrameDiff.Mismatch::offset))
                    .contains(at);
        }
    }
}
