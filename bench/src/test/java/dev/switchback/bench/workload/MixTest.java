package dev.switchback.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.hash.FlowHash;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MixTest {
    private static final int SIZE = 64;
    private static final int FLOWS = 4096;

    private static BenchRouter routerFor(Operation operation) {
        return new BenchRouter(operation.config(SIZE, FlowHash.named("fast")).build());
    }

    private static FlowSet flows(Operation operation, BenchRouter bench) {
        return FlowSet.draw(operation.install(bench, SIZE, 1), FLOWS, new int[] {UdpFrames.MIN_BYTES}, 1);
    }

    private static Burst forward(BenchRouter bench, List<byte[]> frames) {
        Burst burst = new Burst(frames.size(), 128, 0);
        frames.forEach(frame -> burst.add(BenchRouter.IN_PORT, frame));
        bench.router().worker(0).forward(burst, 0);
        return burst;
    }

    /** The ethertypes of a frame down to its last label, as in "8100 8847 label label". */
    private static String headers(byte[] frame) {
        int at = frame[12] == (byte) 0x81 ? 16 : 12;
        StringBuilder text =
                new StringBuilder(at == 12 ? "" : "8100 ").append(HexFormat.of().formatHex(frame, at, at + 2));
        for (boolean more = frame[at] == (byte) 0x88; more; at += 4) {
            text.append(" label");
            more = (frame[at + 4] & 1) == 0;
        }
        return text.toString();
    }

    @ParameterizedTest
    @CsvSource({
        "mix-swap,8847 label,8847 label",
        "mix-swap-three,8847 label,8847 label label label",
        "mix-swap-group,8847 label label,8847 label label",
        "mix-swap-vlan,8100 8847 label,8100 8847 label",
        "mix-push-group,0800,8847 label",
        "mix-push-two,0800,8847 label label",
        "mix-push-vlan,8100 0800,8847 label",
        "mix-push-ipv6,86dd,8847 label",
        "nested,0800,8847 label label",
        "rate-limited,0800,8847 label",
        "crc16,0800,8847 label",
        "crc32,0800,8847 label"
    })
    void eachKindArrivesAndLeavesAsItsNameSays(String name, String arriving, String leaving) {
        Operation operation = Operation.named(name);
        try (BenchRouter bench = routerFor(operation)) {
            FlowSet flows = flows(operation, bench);
            flows.checkedDriver(bench.router(), 0, FlowOrder.BURST);
            Burst burst = forward(bench, flows.frames());

            assertThat(bench.router().counters().perPacket()).isZero();
            assertThat(flows.frames()).map(MixTest::headers).containsOnly(arriving);
            assertThat(IntStream.range(0, FLOWS).mapToObj(i -> headers(burst.toBytes(i))))
                    .containsOnly(leaving);
            assertThat(bench.router().config().hash().name()).isEqualTo(name.startsWith("crc") ? name : "fast");
        }
    }

    @Test
    void theMixHasEqualSharesInRandomOrderAndReachesEveryEntry() {
        try (BenchRouter bench = routerFor(Operation.MIX)) {
            FlowSet flows = flows(Operation.MIX, bench);
            forward(bench, flows.frames());
            List<MixTable.Entry> entries = MixTable.ofAllKinds(SIZE, 1).entries();
            Tables tables = bench.router().tables();

            assertThat(entries)
                    .hasSize(8 * SIZE)
                    .map(entry -> entry.prefix() == null
                            ? tables.labelTraffic(entry.label())
                            : tables.routeTraffic(entry.prefix().prefix(), Tables.ANY_CLASS))
                    .allMatch(traffic -> traffic.packets() == FLOWS / (8 * SIZE));
            assertThat(flows.frames().stream().map(frame -> frame.length).distinct())
                    .containsExactlyInAnyOrderElementsOf(
                            IntStream.rangeClosed(64, 80).boxed().toList());
            // Each of the 64 pairs of kinds should follow each other 64 times, with a deviation of 8.
            Map<Integer, Long> pairs = IntStream.range(1, FLOWS)
                    .mapToObj(i -> 8 * (flows.entries().get(i - 1) / SIZE)
                            + flows.entries().get(i) / SIZE)
                    .collect(Collectors.groupingBy(pair -> pair, Collectors.counting()));
            assertThat(pairs.values()).hasSize(64).allMatch(count -> count > 32 && count < 96);
        }
    }

    @Test
    void halfOfTheRepairedMixGainsTheLabelOfABypass() {
        try (BenchRouter intact = routerFor(Operation.MIX);
                BenchRouter cut = routerFor(Operation.MIX_REPAIRED)) {
            Burst before = forward(intact, flows(Operation.MIX, intact).frames());
            Burst after = forward(cut, flows(Operation.MIX_REPAIRED, cut).frames());
            long bypassed = IntStream.range(0, FLOWS)
                    .filter(i -> after.length(i) == before.length(i) + 4)
                    .count();

            assertThat((double) bypassed / FLOWS).isCloseTo(0.5, within(0.02));
            assertThat(IntStream.range(0, FLOWS).map(after::outPort)).containsOnly(1, 2);
        }
    }

    @Test
    void aNextHopThatComesBackOrAWrongLabelFailsTheCheck() {
        try (BenchRouter bench = routerFor(Operation.MIX_REPAIRED)) {
            FlowSet flows = flows(Operation.MIX_REPAIRED, bench);
            flows.checkedDriver(bench.router(), 0, 4);

            bench.router().setSignal(3, true, 0);
            assertThatThrownBy(() -> flows.checkedDriver(bench.router(), 0, 4)).isInstanceOf(WorkNotDone.class);

            bench.router().setSignal(3, false, 0);
            bench.router()
                    .tables()
                    .setLabel(BenchRouter.inLabel(1), Leg.swap(99).via(bench.hop(1)));
            assertThatThrownBy(() -> flows.checkedDriver(bench.router(), 0, 4))
                    .hasMessageContaining("of the kind swap should leave port 1");
        }
    }
}
