package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AllocationTest {
    @Test
    void noFrameMakesThePacketPathAllocate() {
        Random random = new Random(1);
        byte[][] frames =
                Stream.generate(() -> RandomFrames.next(random)).limit(2000).toArray(byte[][]::new);
        Burst burst = new Burst(frames.length, 400, 10_000);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Twins twins = new Twins(3, 1000)) {
            Stream.generate(() -> twins).limit(20).forEach(Twins::change);
            // The JVM itself allocates on this thread now and then, as it loads and compiles classes.
            long fewestBytes = Long.MAX_VALUE;
            for (int round = 0; round < 20; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                burst.clear();
                for (byte[] frame : frames) {
                    burst.add(0, frame);
                }
                twins.engine.worker(0).forward(burst, round);
                fewestBytes = Math.min(fewestBytes, threads.getCurrentThreadAllocatedBytes() - before);
            }

            assertThat(fewestBytes).isZero();
            Counters counters = twins.engine.counters();
            assertThat(new long[] {counters.forwarded(), counters.punted(), counters.icmpSent(), counters.fragments()})
                    .doesNotContain(0);
        }
    }
}
