package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A caller who shares arrays or bursts between threads gets wrong results or exceptions, and no access goes astray. */
class SharedMemoryTest {
    private static void race(Runnable first, Runnable second) {
        Stream.of(first, second)
                .map(work -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    @Test
    void theTestsRunInTheCheckedMode() {
        Memory memory = new Memory();
        long block = memory.allocateZeroed(100);

        assertThat(Raw.i32(block + 96)).isZero();
        assertThatThrownBy(() -> Raw.i32(block + 97)).isInstanceOf(AssertionError.class);
        assertThatThrownBy(() -> Raw.put8(block - 1, 0)).isInstanceOf(AssertionError.class);
        assertThatThrownBy(() -> Raw.fill(block, 101, 0)).isInstanceOf(AssertionError.class);
        memory.free(block);
        assertThatThrownBy(() -> Raw.u8(block)).isInstanceOf(AssertionError.class);
    }

    @Test
    void routesMayReplaceTheirAddresses() {
        for (int prefixes : new int[] {100, 70_000}) {
            try (Rig rig = new Rig(config -> config.prefixes(prefixes))) {
                int wide = rig.tables.setRoute(Prefix.parse("10.0.0.0/8"), Target.HOST);
                int host = rig.tables.setRoute(Prefix.parse("10.1.2.3/32"), Target.HOST);
                int[] both = {0x0A010203, 0x0A010204, 0x0B000000};
                rig.router.worker(0).lookup4(Tables.ANY_CLASS, both, both, 3);

                assertThat(both).containsExactly(host, wide, Tables.NO_ROUTE);
            }
        }
    }

    @Test
    void twoRoutersMayWriteOneArrayOfRoutes() {
        try (Rig deep = new Rig(config -> config.prefixes(70_000));
                Rig shallow = new Rig()) {
            int[] ipv4 = IntStream.range(0, 300).map(i -> i << 20 | 1).toArray();
            long[] ipv6 = new Random(1).longs(600).toArray();
            for (int i = 0; i < ipv4.length; i++) {
                deep.tables.setRoute(new Prefix(IpAddress.ipv4(ipv4[i]), 32), Target.HOST);
                deep.tables.setRoute(new Prefix(IpAddress.ipv6(ipv6[2 * i], ipv6[2 * i + 1]), 128), Target.HOST);
            }
            shallow.routeTargets(Target.HOST);
            int[] routes = new int[300];
            Function<Rig, Runnable> lookUp =
                    rig -> () -> IntStream.range(0, 500).forEach(round -> {
                        rig.router.worker(0).lookup4(0, ipv4, routes, 300);
                        rig.router.worker(0).lookup6(0, ipv6, routes, 300);
                    });
            race(lookUp.apply(deep), lookUp.apply(shallow));

            assertThat(Arrays.stream(routes)).allMatch(route -> route >= 0 && route <= 600);
        }
    }

    @Test
    void twoWorkersOnOneBurstStayWithinIt() {
        try (Twins one = new Twins(1, 1000);
                Twins other = new Twins(2, 1000)) {
            Burst burst = new Burst(16, 400, 2);
            Function<Twins, Runnable> forward = twins -> () -> {
                Random random = new Random(twins == one ? 1 : 2);
                for (int round = 0; round < 3000; round++) {
                    try {
                        burst.clear();
                        IntStream.range(0, 8).forEach(i -> burst.add(0, RandomFrames.next(random)));
                        burst.buffer().putByte(burst.offset(0) + 14 + random.nextInt(8), (byte) random.nextInt());
                        burst.truncate(1, burst.length(1));
                        twins.engine.worker(0).forward(burst, round);
                    } catch (RuntimeException misuse) {
                        assertThat(misuse).isNotInstanceOf(NullPointerException.class);
                    }
                }
            };
            race(forward.apply(one), forward.apply(other));

            assertThat(one.engine.counters().received()
                            + other.engine.counters().received())
                    .isPositive();
        }
    }
}
