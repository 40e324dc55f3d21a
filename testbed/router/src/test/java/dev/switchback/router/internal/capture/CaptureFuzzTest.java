package dev.switchback.router.internal.capture;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds and past findings; with JAZZER_FUZZ=1 it looks for new ones. */
class CaptureFuzzTest {
    static Stream<byte[]> seeds() {
        return Stream.of(CaptureReaderTest.BIG_PCAP, CaptureReaderTest.TWO_SECTIONS)
                .map(Captures::hex);
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "25s")
    void fuzz(byte[] bytes) {
        anyBytesGiveFramesOrAMessage(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyBytesGiveFramesOrAMessage(byte[] bytes) {
        try (CaptureReader reader = new CaptureReader(Path.of("fuzz"), new ByteArrayInputStream(bytes))) {
            for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
                assertThat(frame.wireLength()).isGreaterThanOrEqualTo(frame.bytes().length);
                assertThat(frame.timeNs()).isNotNegative();
            }
        } catch (InputException | IOException refused) {
            assertThat(refused).isNotInstanceOf(java.nio.file.FileSystemException.class);
        }
    }
}
