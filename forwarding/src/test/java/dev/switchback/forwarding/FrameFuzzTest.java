package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any bytes get the naive router's verdict, which cannot depend on memory outside the frame, and leave the frames
 * beside them alone. With {@code JAZZER_FUZZ=1} this searches; without, it replays the seeds.
 */
@Tag("slow")
class FrameFuzzTest {
    private static final List<Twins> ROUTERS = IntStream.range(0, 4)
            .mapToObj(seed -> new Twins(seed * 7919L, 1000))
            .toList();
    private static final byte[] NEIGHBOUR = Frames.ethernet(0x0806, new byte[28]);

    static Stream<byte[]> seeds() {
        Random random = new Random(1);
        return Stream.generate(() -> RandomFrames.next(random)).limit(40);
    }

    @MethodSource("seeds")
    @FuzzTest(maxDuration = "30s")
    void anyFrame(byte[] bytes) {
        byte[] frame = bytes == null ? new byte[0] : Arrays.copyOf(bytes, Math.min(bytes.length, 400));
        for (Twins router : ROUTERS) {
            assertThat(router.compare(List.of(NEIGHBOUR, frame, NEIGHBOUR), false))
                    .startsWith("punted")
                    .endsWith("punted");
        }
    }

    @AfterAll
    static void close() {
        ROUTERS.forEach(Twins::close);
    }
}
