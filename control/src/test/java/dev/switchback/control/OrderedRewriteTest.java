package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.group.ReroutePolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A small router's writes and their times, by hand. */
class OrderedRewriteTest {
    private static final long MS = Lab.MS;
    private static final int FLOWS = 400;

    private final Lab lab = new Lab();

    @AfterEach
    void close() {
        lab.close();
    }

    @Test
    void flatTablesComeBackEntryByEntryAndGoBackTheSameWay() {
        Lab.Box router = router(fourLabels(), timing(0, MS, 0), "standard");

        router.loop.setCarrier(1, false, 0);
        assertThat(portsEachMs(router, 5)).containsExactly("1111", "2111", "2211", "2221", "2222");
        assertThat(router.times("light1", SignalEvent.SWITCHED)).containsExactly(5 * MS);
        router.loop.setCarrier(1, true, lab.nowNs);
        assertThat(portsEachMs(router, 5)).containsExactly("2222", "1222", "1122", "1112", "1111");
        assertThat(router.loop.settled()).isTrue();
    }

    @Test
    void sharedGroupsMoveAllTheirEntriesAtOnce() {
        Draft tables = lights(2);
        for (int label = 100; label < 104; label += 2) {
            Action shared = tables.group(List.of(
                    new Group.Member(Draft.swap(label, 1), 1, 0), new Group.Member(Draft.swap(label, 2), 1, 1)));
            tables.label(label, shared).label(label + 1, shared);
        }
        Lab.Box router = router(tables, timing(MS, 0, 0), "standard");

        router.loop.setCarrier(1, false, 0);

        assertThat(portsEachMs(router, 3)).containsExactly("1111", "2211", "2222");
    }

    @Test
    void newTablesOrAForcedSignalInTheMiddleLeaveNoCopyBehind() {
        Lab.Box router = router(fourLabels(), timing(0, MS, 0), "standard");
        router.loop.setCarrier(1, false, 0);
        lab.run(3);

        router.loop.install(fourLabels().label(104, Draft.swap(9, 2)).build(), lab.nowNs);
        assertThat(portsEachMs(router, 2)).endsWith("2222");
        router.loop.setCarrier(1, true, lab.nowNs);
        lab.run(3);
        router.loop.force("light1", false, lab.nowNs);

        assertThat(portsEachMs(router, 4)).containsOnly("2222");
    }

    /**
     * Twelve buckets over four legs, of which the first dies. Modulo keeps bucket i only where i mod 4 = 1 + i mod 3,
     * which holds for 9, 10 and 11.
     */
    @ParameterizedTest
    @CsvSource({"standard, 3, false", "resilient, 3, false", "modulo, 9, true"})
    void bucketsAreWrittenOneAfterAnother(String policy, int writes, boolean movesOthers) {
        Draft tables = lights(4);
        tables.label(
                100,
                tables.group(IntStream.rangeClosed(1, 4)
                        .mapToObj(hop -> new Group.Member(Draft.swap(7, hop), 1, 0))
                        .toList()));
        Lab.Box router = router(tables, timing(0, 0, MS), policy);
        List<Integer> first = ports(router);

        router.loop.setCarrier(1, false, 0);
        lab.run(1);
        List<Integer> before = ports(router);
        assertThat(before).isEqualTo(first);
        for (int write = 0; write < writes; write++) {
            lab.run(1);
            List<Integer> after = ports(router);
            assertThat(moved(before, after).count())
                    .as("a twelfth of the flows")
                    .isBetween(FLOWS / 24L, FLOWS / 8L);
            before = after;
        }

        assertThat(router.times("light1", SignalEvent.SWITCHED)).containsExactly((1 + writes) * MS);
        assertThat(before).doesNotContain(1);
        assertThat(moved(first, before).anyMatch(flow -> first.get(flow) != 1)).isEqualTo(movesOthers);
    }

    private static IntStream moved(List<Integer> before, List<Integer> after) {
        return IntStream.range(0, FLOWS).filter(flow -> !before.get(flow).equals(after.get(flow)));
    }

    private static List<Integer> ports(Lab.Box router) {
        return IntStream.range(0, FLOWS)
                .mapToObj(flow -> router.route(flow, 100))
                .toList();
    }

    /** The ports of the labels 100 to 103, after each further millisecond. */
    private List<String> portsEachMs(Lab.Box router, int count) {
        List<String> ports = new ArrayList<>();
        for (int step = 0; step < count; step++) {
            lab.run(1);
            ports.add(IntStream.range(100, 104)
                    .mapToObj(label -> "" + router.route(0, label))
                    .collect(Collectors.joining()));
        }
        return ports;
    }

    /** Four labels over next hop 1, which has a bypass over next hop 2. */
    private static Draft fourLabels() {
        Draft tables = lights(2);
        tables.group(List.of(new Group.Member(new Leg(false, List.of(300), 2), 1, 0)));
        tables.bypass(1, 0);
        IntStream.range(100, 104).forEach(label -> tables.label(label, Draft.swap(label + 100, 1)));
        return tables;
    }

    private static Draft lights(int ports) {
        Draft tables = new Draft(0);
        for (int port = 1; port <= ports; port++) {
            tables.port(port, "192.0.2." + port, tables.signal("light" + port, new Signal.Carrier(port)));
        }
        return tables;
    }

    private static Device.Timing timing(long perGroupNs, long perEntryNs, long perBucketNs) {
        return new Device.Timing(0, MS, perGroupNs, perEntryNs, 0, 0, perBucketNs);
    }

    private Lab.Box router(Draft tables, Device.Timing timing, String policy) {
        return lab.add(
                tables.build(),
                ControlSettings.builder()
                        .device(new Device("card", timing, new Device.Limits(0, 0, 12, 0, 0, 0, 0)))
                        .policy(ReroutePolicy.named(policy))
                        .rewritesInOrder(true));
    }
}
