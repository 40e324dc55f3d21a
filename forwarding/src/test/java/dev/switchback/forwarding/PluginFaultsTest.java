package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.TestPlugins.policy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.forwarding.group.BucketFill;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hashes and policies that misbehave cost their own packets and groups, and nothing more. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class PluginFaultsTest {
    private static final byte[] FRAME = frame(ipv4(64), label(100, 64));
    private static final Split CASE_ON_9 = Split.builder(1, 0)
            .addCase(new int[] {9}, new int[] {1}, new double[] {1})
            .build();

    @AutoClose
    private final Rig rig = new Rig();

    static Stream<Throwable> throwables() {
        return Stream.of(
                new AssertionError(),
                new NoClassDefFoundError(),
                new StackOverflowError(),
                new IOException(),
                new ArithmeticException());
    }

    @ParameterizedTest
    @MethodSource("throwables")
    void aHashThatThrowsCostsOnlyThePacketsThatNeedIt(Throwable thrown) {
        try (Rig hashing = new Rig(config -> config.hash(TestPlugins.hash(() -> TestPlugins.raise(thrown))))) {
            hashing.tables.setLabel(100, hashing.group(1, Split.of(1, 1)));
            hashing.tables.setLabel(101, hashing.group(1, Split.of(0, 1)));
            hashing.routeTargets(hashing.group(1, Split.of(1, 1)));
            List.of(FRAME, frame(ipv4(64), label(101, 64)), frame(ipv4(64)), frame(Frames.ipv6(64)))
                    .forEach(frame -> hashing.burst.add(0, frame));
            hashing.router.worker(0).forward(hashing.burst, 0);

            assertThat(IntStream.of(0, 2, 3).mapToObj(hashing.burst::dropReason))
                    .containsOnly(DropReason.HASH_FAILED);
            assertThat(hashing.burst.outPort(1)).isOne();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPacketNeedsNoHashWhereEveryBucketHasOneLeg(boolean explained) {
        try (Rig hashing = new Rig(config -> config.hash(TestPlugins.hash(() -> TestPlugins.raise(new Error()))))) {
            hashing.burst.explain(explained);
            hashing.tables.setLabel(100, hashing.group(1, Split.of(1e-9, 1e-9, 1, 1e-9, 1e-9)));
            assertThat(hashing.port(FRAME)).isEqualTo(2);

            BucketFill fill = new BucketFill(BucketFill.Order.BLOCKS, BucketFill.OnFailure.REFILL);
            Split split = Split.builder(1, 1, 1, 1).tiers(0, 0, 1, 1).build();
            hashing.tables.setLabel(100, new Group(1, hashing.legs(4), split, fill));
            assertThat(hashing.outcome(FRAME)).isEqualTo(DropReason.HASH_FAILED);
            hashing.down(0);
            assertThat(hashing.port(FRAME)).isOne();
        }
    }

    @Test
    void aHashCannotCloseItsRouter() {
        AtomicReference<Router> own = new AtomicReference<>();
        try (Rig hashing =
                new Rig(config -> config.hash(TestPlugins.hash(() -> own.get().close())))) {
            own.set(hashing.router);
            hashing.tables.setLabel(100, hashing.group(1, Split.of(1, 1)));

            assertThat(hashing.outcome(FRAME)).isEqualTo(DropReason.HASH_FAILED);
            assertThat(hashing.router.isUp(0)).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("throwables")
    void aPolicyThatThrowsLeavesTheOtherGroupsTheirCases(Throwable thrown) {
        rig.tables.setLabel(99, new Group(1, rig.legs(2), CASE_ON_9, policy(split -> situation -> {
            if (situation.isDown(9)) {
                TestPlugins.raise(thrown);
            }
            return split.preference(Split.BASE);
        })));
        rig.tables.setLabel(100, rig.group(1, CASE_ON_9));

        assertThatThrownBy(() -> rig.down(9))
                .satisfiesAnyOf(
                        e -> assertThat(e).isSameAs(thrown),
                        e -> assertThat(e.getCause()).isSameAs(thrown));
        assertThat(rig.port(FRAME)).isOne();
        assertThat(rig.port(frame(ipv4(64), label(99, 64)))).isZero();
    }

    @ParameterizedTest
    @MethodSource("throwables")
    void anAttachThatThrowsLeaksNothing(Throwable thrown) {
        long bytes = rig.router.offHeapBytes();
        Group failing = new Group(1, rig.legs(2), CASE_ON_9, policy(split -> {
            TestPlugins.raise(thrown);
            return null;
        }));
        Group parent =
                new Group(2, List.of(Leg.swap(1, 2).via(rig.hop(3)), Leg.keep().viaGroup(failing)), Split.of(1, 1));

        assertThatThrownBy(() -> rig.tables.setLabel(100, parent)).isSameAs(thrown);
        assertThat(rig.router.offHeapBytes()).isEqualTo(bytes);
        IntStream.range(0, 4).forEach(port -> rig.router.removeNextHop(rig.hop(port)));
    }

    @Test
    void noMethodOfAPolicyMayCallItsRouter() {
        Prefix prefix = Prefix.parse("10.0.0.0/8");
        List<Runnable> calls = List.of(
                () -> rig.tables.atomically(() -> {}),
                () -> rig.tables.setRoute(prefix, Target.HOST),
                rig.tables::clear,
                () -> rig.router.removeNextHop(rig.hop(5)),
                () -> rig.down(3),
                () -> rig.router.poll(0),
                rig.router::close);
        for (Runnable call : calls) {
            for (String method : List.of("attach", "decide", "reacts")) {
                Group group = new Group(1, rig.legs(2), Split.of(1, 1), calling(method, call));
                assertThatIllegalStateException()
                        .isThrownBy(() -> rig.tables.setRoute(prefix, group))
                        .withMessage("a policy must not call its router");
            }
        }
        assertThat(rig.tables.removeRoute(prefix)).isFalse();
    }

    private static ReroutePolicy calling(String method, Runnable call) {
        Consumer<String> in = name -> (name.equals(method) ? call : (Runnable) () -> {}).run();
        return new ReroutePolicy() {
            @Override
            public String name() {
                return method;
            }

            @Override
            public Decider attach(Split split) {
                in.accept("attach");
                return situation -> {
                    in.accept("decide");
                    return split.preference(Split.BASE);
                };
            }

            @Override
            public boolean reacts(Split split) {
                in.accept("reacts");
                return true;
            }
        };
    }

    @Test
    void aSituationReadsNoLegThatItsGroupLacksAndNothingAfterItsCall() {
        AtomicReference<ReroutePolicy.Situation> kept = new AtomicReference<>();
        rig.tables.setLabel(100, new Group(1, rig.legs(2), Split.of(1, 1), policy(split -> situation -> {
            kept.set(situation);
            assertThatThrownBy(() -> situation.isLive(2)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThat(CompletableFuture.supplyAsync(() -> situation.isLive(1)).join())
                    .isTrue();
            return split.preference(Split.BASE);
        })));
        rig.tables.removeLabel(100);

        assertThatIllegalStateException().isThrownBy(() -> kept.get().isLive(0));
    }

    @Test
    void pollingAtTheEndOfTimeReturns() {
        AtomicInteger calls = new AtomicInteger();
        rig.tables.setLabel(100, new Group(1, rig.legs(2), Split.of(1, 1), policy(split -> situation -> {
            calls.incrementAndGet();
            situation.wakeAt(situation.nowNs() + 1000);
            return split.preference(Split.BASE);
        })));

        assertThat(rig.router.poll(Long.MAX_VALUE - 5)).isEqualTo(Long.MAX_VALUE - 4);
        assertThat(rig.router.poll(Long.MAX_VALUE)).isEqualTo(Long.MAX_VALUE);
        assertThat(calls).hasValue(3);
    }

    @Test
    void bucketsWhoseOnlyListedLegDiesSpreadOverTheOthersByWeight() {
        int[][] allOnLegZero = new int[4096][1];
        Split split = Split.builder(1, 3, 1, 1).tiers(0, 0, 0, 1).buckets(4096).build();
        Selection selection = new Selection(4);
        selection.select(split.ordered(allOnLegZero), leg -> leg != 0);

        assertThat(selection.bucketShare(0)).isBetween(0.72, 0.78);
        assertThat(selection.bucketShare(2)).as("a later tier").isZero();
    }
}
