package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agrona.LangUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever a callback throws, and whenever, the router must do just what it does when nothing is thrown. */
class CallbackFaultsTest {
    private static final List<Supplier<Throwable>> KINDS =
            List.of(IllegalStateException::new, IllegalArgumentException::new, AssertionError::new, IOException::new);

    @Test
    void aThrowFromAnyCallOfTheHostChangesNothingAndReachesTheCaller() {
        Story calm = new Story(call -> false, KINDS.get(0));
        assertThat(calm.kindsOfCall).containsOnly("transmit", "signalChanged", "linksChanged", "punted");

        for (int failing = 0; failing < calm.calls; failing++) {
            int only = failing;
            Story story = new Story(call -> call == only, KINDS.get(failing % KINDS.size()));

            assertThat(story.observed).as("call %d", failing).isEqualTo(calm.observed);
            assertThat(story.caught).hasSize(1).isEqualTo(story.thrown);
        }
        assertThat(new Story(call -> true, KINDS.get(2)).observed).isEqualTo(calm.observed);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void aPolicyThatThrowsLeavesTheLoopAndTheEngineAgreed(int kind) {
        AtomicBoolean failing = new AtomicBoolean();
        Throwable fault = KINDS.get(kind).get();
        Predicate<Throwable> isOrWraps = thrown -> fault.equals(thrown) || fault.equals(thrown.getCause());
        try (Lab lab = new Lab()) {
            Draft tables = SignalsTest.lights().protect(1, 2);
            Lab.Box router = lab.add(tables.build(), ControlSettings.builder().policy(policy(failing, fault, true)));
            String signal = tables.signals.get(tables.hops.get(1).signal()).name();
            failing.set(true);

            assertThatThrownBy(() -> router.loop.setCarrier(1, false, 0)).matches(isOrWraps);
            assertThat(router.loop.isUp(signal)).isFalse();
            assertThat(router.times(signal, SignalEvent.SWITCHED)).containsExactly(0L);
            assertThat(router.route(0, 100)).isEqualTo(2);

            // A group that cannot make its first decision is refused, and all stays as it was.
            RouterTables before = router.loop.tables();
            assertThatThrownBy(() ->
                            router.loop.install(SignalsTest.lights().protect(0).build(), 0))
                    .matches(isOrWraps.or(thrown -> isOrWraps.test(thrown.getCause())));
            assertThat(router.loop.tables()).isSameAs(before);
            assertThat(router.route(0, 100)).isEqualTo(2);

            failing.set(false);
            router.loop.setCarrier(1, true, 0);
            assertThat(router.route(0, 100)).isEqualTo(1);
        }
    }

    @Test
    void tablesStayInstalledIfAnOlderGroupsPolicyThrowsAsTheyArePublished() {
        AtomicBoolean failing = new AtomicBoolean();
        Throwable fault = new IllegalStateException("from the policy");
        try (Lab lab = new Lab()) {
            Draft tables = SignalsTest.lights().protect(1, 0);
            tables.label(101, tables.group(List.of(new Group.Member(new Leg(false, List.of(300), 2), 1, 0))));
            Lab.Box router = lab.add(tables.build(), ControlSettings.builder().policy(policy(failing, fault, false)));
            router.loop.setCarrier(1, false, 0);
            tables.bypass(1, 1);
            RouterTables bypassed = tables.build();
            failing.set(true);

            assertThatThrownBy(() -> router.loop.install(bypassed, 0)).isSameAs(fault);

            assertThat(router.loop.tables()).isSameAs(bypassed);
            assertThat(router.route(0, 100)).isEqualTo(2);
        }
    }

    private static ReroutePolicy policy(AtomicBoolean failing, Throwable fault, boolean inNewGroups) {
        return new ReroutePolicy() {
            @Override
            public String name() {
                return "fragile";
            }

            @Override
            public Decider attach(Split split) {
                boolean spared = failing.get() && !inNewGroups;
                return situation -> {
                    if (failing.get() && !spared) {
                        LangUtil.rethrowUnchecked(fault);
                    }
                    return split.preference(Split.BASE);
                };
            }
        };
    }

    /** A peer falls silent, a port goes dark, tables change and the peer comes back. The first router's host throws. */
    private static final class Story {
        final List<Object> observed = new ArrayList<>();
        final List<Throwable> thrown = new ArrayList<>();
        final List<Throwable> caught = new ArrayList<>();
        final Set<String> kindsOfCall = new HashSet<>();
        int calls;

        Story(IntPredicate fails, Supplier<Throwable> kind) {
            try (Lab lab = new Lab()) {
                Lab.Box router = lab.add(tables(0, 3), settings());
                lab.add(tables(1, 3), settings());
                IntStream.of(1, 2, 3).forEach(port -> lab.wire(new Lab.End(0, port), new Lab.End(1, port)));
                router.afterCall = name -> {
                    kindsOfCall.add(name);
                    if (fails.test(calls++)) {
                        thrown.add(kind.get());
                        LangUtil.rethrowUnchecked(thrown.get(thrown.size() - 1));
                    }
                };
                tell(lab, router);
            }
        }

        private void tell(Lab lab, Lab.Box router) {
            List<Runnable> steps = List.of(
                    () -> router.receive(0, Frames.udp("10.0.0.2", "10.0.0.1", 64, 1024, 9, new byte[18])),
                    () -> lab.set(new Lab.End(0, 1), false),
                    () -> router.loop.setCarrier(2, false, lab.nowNs),
                    () -> router.loop.install(tables(0, 2), lab.nowNs),
                    () -> lab.set(new Lab.End(0, 1), true),
                    () -> router.loop.setCarrier(2, true, lab.nowNs),
                    () -> router.loop.setAdminDown("bfd1", true, lab.nowNs));
            for (Runnable step : steps) {
                completes(step);
                long untilNs = lab.nowNs + 1200 * MS;
                while (!completes(() -> lab.run((untilNs - lab.nowNs) / (double) MS))) {
                    assertThat(caught).hasSizeLessThan(10_000);
                }
                observed.add(List.of(router.loop.sessions(), router.loop.signals(), router.loop.linksDown()));
                observed.add(router.route(0, 100));
            }
            observed.add(List.copyOf(router.events));
            observed.add(router.sent.stream().map(Lab.Sent::atNs).toList());
        }

        private boolean completes(Runnable step) {
            Throwable fault = catchThrowable(step::run);
            return fault == null || !caught.add(fault);
        }

        private static ControlSettings.Builder settings() {
            return ControlSettings.builder().start(Start.UP).bfd(BfdTimers.of(300 * MS, 3));
        }

        private static RouterTables tables(int node, int links) {
            Draft tables = Draft.parallel(node, links).protect(1, 2);
            tables.noticeHops = RouterTables.UNLIMITED_HOPS;
            return tables.build();
        }
    }
}
