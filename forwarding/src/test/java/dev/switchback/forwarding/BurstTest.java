package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class BurstTest {
    @Test
    void framesOfEveryLengthArriveWholeFromEitherKindOfMemory() {
        int[] starts = IntStream.rangeClosed(0, 100).map(k -> k * (k - 1) / 2).toArray();
        byte[] bytes = new byte[starts[100]];
        new Random(1).nextBytes(bytes);
        Burst burst = new Burst(200, 99, 0);
        for (UnsafeBuffer source : List.of(
                new UnsafeBuffer(bytes),
                new UnsafeBuffer(ByteBuffer.allocateDirect(bytes.length).put(bytes)))) {
            burst.clear();
            IntStream.range(0, 100).forEach(k -> burst.add(1, source, starts[k], k));
            burst.addAll(2, source, starts, 0, 100);

            for (int i = 0; i < 200; i++) {
                assertThat(burst.toBytes(i)).isEqualTo(Arrays.copyOfRange(bytes, starts[i % 100], starts[i % 100 + 1]));
                assertThat(burst.inPort(i)).isEqualTo(1 + i / 100);
            }
        }
    }

    @Test
    void aBadOffsetOrAFullBurstIsRefusedAndAddsNothing() {
        UnsafeBuffer source = new UnsafeBuffer(new byte[100]);
        Burst burst = new Burst(2, 64);

        assertThatThrownBy(() -> burst.add(0, source, 90, 20))
                .isInstanceOf(IndexOutOfBoundsException.class)
                .hasMessageContaining("90");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> burst.addAll(0, source, new int[] {0, 50, 101}, 0, 2))
                .withMessageContaining("101");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> burst.addAll(0, source, new int[] {0, 50, 40}, 0, 2))
                .withMessageContaining("40");
        assertThatIllegalStateException()
                .isThrownBy(() -> burst.addAll(0, source, new int[4], 0, 3))
                .withMessageContaining("holds 2");
        assertThat(burst.size()).isZero();
    }

    @Test
    void aTagLastsUntilTheBurstIsCleared() {
        Burst burst = new Burst(1);
        burst.setTag(burst.reserve(0, 100), 7);
        burst.truncate(0, 60);
        burst.rewind();
        assertThat(List.of(burst.tag(0), burst.length(0))).isEqualTo(List.of(7L, 60));

        burst.clear();
        assertThat(burst.tag(burst.reserve(0, 100))).isZero();
    }
}
