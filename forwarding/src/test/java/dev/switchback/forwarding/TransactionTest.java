package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What transactions cost and undo, and who waits for whom. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TransactionTest {
    private static final Prefix TARGET = Prefix.parse("203.0.113.0/24");
    private static final byte[] LABELLED = frame(ipv4(64), label(100, 64));
    private static final Split CASE_ON_9 = Split.builder(1, 0)
            .addCase(new int[] {9}, new int[] {1}, new double[] {1})
            .build();

    private final Semaphore entered = new Semaphore(0);
    private final Semaphore released = new Semaphore(0);

    private void stall() {
        entered.release();
        released.acquireUninterruptibly();
    }

    private static CompletableFuture<Void> onAnotherThread(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    @Test
    void anInnerTransactionThatThrowsIsUndoneAlone() {
        try (Rig rig = new Rig()) {
            rig.tables.setRoute(TARGET, Leg.keep().via(rig.hop(1)));
            rig.tables.atomically(() -> {
                rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(2)));
                assertThatIllegalArgumentException()
                        .isThrownBy(() -> rig.tables.atomically(() -> {
                            rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(3)));
                            rig.tables.removeRoute(TARGET);
                            rig.tables.setLabel(5, Target.HOST);
                        }));
            });

            assertThat(List.of(rig.port(LABELLED), rig.port(frame(ipv4(64))))).containsExactly(2, 1);
            rig.router.removeNextHop(rig.hop(3));
        }
    }

    @Test
    void aRouteThatComesAndGoesWithinATransactionTakesNoRoom() {
        try (Rig rig = new Rig(config -> config.prefixes(100))) {
            IntStream.range(0, 10).forEach(i -> rig.tables.setRoute(Prefix.parse("10." + i + ".0.0/16"), Target.HOST));
            rig.tables.atomically(() -> {
                for (int round = 0; round < 300; round++) {
                    assertThat(rig.tables.setRoute(TARGET, Target.HOST)).isBetween(1, 200);
                    rig.tables.removeRoute(TARGET);
                }
            });

            assertThat(rig.outcome(frame(ipv4(64)))).isEqualTo(DropReason.NO_ROUTE);
        }
    }

    @Test
    void aTransactionCopiesOnlyThePagesThatItTouches() {
        try (Rig rig = new Rig(config -> config.prefixes(70_000).labels(1_000_000))) {
            IntStream.range(0, 1000)
                    .forEach(i -> rig.tables.setRoute(new Prefix(IpAddress.ipv4(i << 22), 24), Target.HOST));
            long before = rig.router.offHeapBytes();
            rig.tables.atomically(() -> {
                rig.tables.setRoute(Prefix.parse("0.0.0.0/0"), Target.DISCARD);
                rig.tables.setRoute(Prefix.parse("10.0.1.0/24"), Target.DISCARD);
                rig.tables.setLabel(100, Target.DISCARD);
                assertThat(rig.router.offHeapBytes() - before).isBetween(1L, 64L << 10);
            });

            assertThat(rig.router.offHeapBytes()).isEqualTo(before);
        }
    }

    @Test
    void aSignalDoesNotWaitForAnEditorWhoThenDecidesItsCases() {
        try (Rig rig = new Rig()) {
            rig.tables.setLabel(100, rig.group(1, CASE_ON_9));
            rig.tables.setLabel(101, rig.group(1, Split.of(0, 0, 1, 0)));
            CompletableFuture<Void> editor = onAnotherThread(() -> rig.tables.atomically(this::stall));
            entered.acquireUninterruptibly();

            rig.down(9, 2);
            assertThat(rig.router.isUp(9)).isFalse();
            assertThat(rig.port(frame(ipv4(64), label(101, 64)))).isIn(0, 1, 3);
            assertThat(rig.port(LABELLED)).as("until the editor lets go").isZero();
            released.release();
            editor.join();
            assertThat(rig.port(LABELLED)).isOne();
        }
    }

    @Test
    void aStalledBurstHoldsUpNobodyAndKeepsItsOwnTables() {
        try (Rig rig = new Rig(config -> config.hash(TestPlugins.hash(this::stall)))) {
            rig.tables.setLabel(99, rig.group(1, Split.of(1, 1)));
            rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
            rig.tables.setLabel(101, Leg.swap(200).via(rig.hop(1)));
            rig.tables.setRoute(TARGET, Leg.keep().via(rig.hop(1)));
            Burst burst = new Burst(100);
            burst.add(0, frame(ipv4(64), label(99, 64)));
            IntStream.range(1, 97).forEach(i -> burst.add(0, LABELLED));
            List.of(LABELLED, frame(ipv4(64), label(101, 64)), frame(ipv4(64))).forEach(frame -> burst.add(0, frame));
            CompletableFuture<Void> worker =
                    onAnotherThread(() -> rig.router.worker(0).forward(burst, 0));
            entered.acquireUninterruptibly();

            for (int port = 2; port < 6; port++) {
                NextHop hop = rig.hop(port);
                rig.tables.atomically(() -> {
                    rig.tables.clear();
                    rig.tables.setLabel(100, Leg.swap(200).via(hop));
                    rig.tables.setRoute(Prefix.parse("203.0.0.0/16"), Leg.keep().via(hop));
                });
            }
            rig.tables.setLabel(101, Target.DISCARD);
            rig.down(9);
            released.release(100);
            worker.join();

            assertThat(IntStream.range(1, 100).map(burst::outPort)).containsOnly(1);
            assertThat(List.of(rig.port(LABELLED), rig.port(frame(ipv4(64))))).containsOnly(5);
            assertThat(rig.tables.labelTraffic(100).packets()).isEqualTo(98);
        }
    }

    @Test
    void aValuePastASettingNamesIt() {
        try (Rig rig = new Rig(config -> config.maxLegs(2).maxStackDepth(2).nextHops(8))) {
            Map<String, Runnable> mistakes = Map.of(
                    "labels", () -> rig.tables.setLabel(16_001, Target.HOST),
                    "signals", () -> rig.down(65_536),
                    "maxLegs", () -> rig.tables.setLabel(100, rig.group(1, Split.of(1, 1, 1))),
                    "maxStackDepth", () -> rig.tables.setLabel(100, Leg.swap(16, 17, 18)),
                    "nextHops", () -> rig.router.addNextHop(0, 0, 0),
                    "workers", () -> rig.router.worker(1));
            mistakes.forEach((setting, mistake) ->
                    assertThatThrownBy(mistake::run).hasMessageContaining("raise " + setting + " in"));
        }
    }
}
