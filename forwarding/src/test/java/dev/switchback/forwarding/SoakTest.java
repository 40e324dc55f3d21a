package dev.switchback.forwarding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Prefix;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Two workers forward while routes, nested groups and bypasses come and go and signals flap. Memory must not grow after the first round, and every
 * packet must leave. {@code -Dsoak.seconds=600} makes it the long soak.
 */
@Tag("slow")
class SoakTest {
    private static final int LABELS = 1000;
    private static final int ROUTES = 2000;
    private static final int EDITS_PER_ROUND = 20_000;
    private static final long HEAP_SLACK = 2 << 20;
    private static final byte[] LABELLED = HexFormat.of()
            .parseHex("020000000010020000000020884700064140"
                    + "4500001c000000004011f7cec0000201c00002020400040100080000");
    private static final byte[] ROUTED = HexFormat.of()
            .parseHex("0200000000100200000000200800" + "4500001c000000004011aeced00002010a0000020400040100080000");

    private final SplittableRandom random = new SplittableRandom(1);
    private final AtomicBoolean running = new AtomicBoolean(true);

    @Test
    void nothingGrowsAndNoPacketIsLost() {
        try (Router router = new Router(RouterConfig.builder().workers(2).build())) {
            router.setPort(1, Port.of(0x020000000011L, 1500));
            List<NextHop> hops = IntStream.range(0, 4)
                    .mapToObj(signal -> router.addNextHop(1, 0x020000000020L + signal, signal))
                    .toList();
            router.tables().setRoute(Prefix.parse("0.0.0.0/0"), group(hops));
            IntStream.range(16, 16 + LABELS).forEach(label -> router.tables().setLabel(label, group(hops)));
            List<CompletableFuture<Long>> workers = IntStream.range(0, 2)
                    .mapToObj(index -> CompletableFuture.supplyAsync(
                            () -> forward(router.worker(index), index), task -> new Thread(task).start()))
                    .toList();
            long[] first;
            long[] last;
            long rounds = 0;
            try {
                churn(router, hops);
                first = memory(router);
                long endNs = System.nanoTime() + Long.getLong("soak.seconds", 4) * 1_000_000_000L;
                do {
                    churn(router, hops);
                    rounds++;
                } while (System.nanoTime() < endNs);
                last = memory(router);
            } finally {
                running.set(false);
            }
            long sent = workers.stream().mapToLong(CompletableFuture::join).sum();

            System.out.println("soak: " + sent + " packets, " + rounds * EDITS_PER_ROUND
                    + " edits; heap and off-heap bytes went from " + Arrays.toString(first) + " to "
                    + Arrays.toString(last));
            assertThat(router.counters().forwarded())
                    .as("%s", router.counters())
                    .isEqualTo(sent)
                    .isEqualTo(router.counters().received())
                    .isPositive();
            assertThat(last[0]).as("heap").isLessThan(first[0] + HEAP_SLACK);
            assertThat(last[1]).as("off-heap").isLessThan(first[1] + first[1] / 4);
        }
    }

    /** Signal 3 stays up, so every group always has a live leg. */
    private void churn(Router router, List<NextHop> hops) {
        for (int edit = 0; edit < EDITS_PER_ROUND; edit++) {
            int route = random.nextInt(ROUTES);
            Prefix prefix = Prefix.parse("10." + route / 256 + "." + route % 256 + ".0/24");
            switch (random.nextInt(4)) {
                case 0 -> router.tables().setRoute(prefix, group(hops));
                case 1 -> router.tables().removeRoute(prefix);
                case 2 -> router.tables().setLabel(16 + random.nextInt(LABELS), group(hops));
                default -> router.setSignal(random.nextInt(3), random.nextBoolean(), 0);
            }
            if (edit % 10 == 0) {
                router.tables().atomically(() -> {
                    router.tables().setRoute(prefix, Leg.keep().push(99).viaGroup(group(hops)));
                    router.tables().setLabel(16 + random.nextInt(LABELS), group(hops));
                    router.tables().setBypass(hops.get(0), Tables.ANY_CLASS, bypass(hops));
                });
            }
            router.poll(0);
        }
    }

    private Group bypass(List<NextHop> hops) {
        Group spread =
                new Group(1, List.of(Leg.keep().via(hops.get(1)), Leg.keep().via(hops.get(2))), Split.of(1, 1));
        return new Group(2, List.of(Leg.keep().push(random.nextInt(16, 1 << 20)).viaGroup(spread)), Split.of(1));
    }

    private Group group(List<NextHop> hops) {
        return new Group(
                random.nextInt(),
                hops.stream()
                        .map(hop -> Leg.swap(random.nextInt(16, 1 << 20)).via(hop))
                        .toList(),
                Split.of(random.doubles(4, 1, 9).toArray()));
    }

    private long forward(Worker worker, int seed) {
        SplittableRandom traffic = new SplittableRandom(seed);
        ByteBuffer labelled = ByteBuffer.wrap(LABELLED.clone());
        ByteBuffer routed = ByteBuffer.wrap(ROUTED.clone());
        Burst burst = new Burst(64);
        long sent = 0;
        while (running.get()) {
            burst.clear();
            for (int i = 0; i < 32; i++) {
                burst.add(
                        0,
                        labelled.putInt(14, traffic.nextInt(16, 16 + LABELS) << 12 | 0x140)
                                .array());
                burst.add(0, addressed(routed, 10 << 24 | traffic.nextInt(ROUTES) << 8 | 2));
            }
            worker.forward(burst, 0);
            sent += burst.received();
        }
        return sent;
    }

    private static byte[] addressed(ByteBuffer frame, int destination) {
        frame.putInt(30, destination).putShort(24, (short) 0);
        int sum = 0;
        for (int at = 14; at < 34; at += 2) {
            sum += frame.getChar(at);
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return frame.putShort(24, (short) ~sum).array();
    }

    /** The least of a few readings, since memory that a burst may still be reading is freed a moment later. */
    private static long[] memory(Router router) {
        long[] least = {Long.MAX_VALUE, Long.MAX_VALUE};
        for (int reading = 0; reading < 3; reading++) {
            System.gc();
            router.poll(0);
            least[0] = Math.min(
                    least[0],
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
            least[1] = Math.min(least[1], router.offHeapBytes());
        }
        return least;
    }
}
