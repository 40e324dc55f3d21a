package dev.switchback.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Leg;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OperationTest {
    private static List<byte[]> frames(Operation operation, BenchRouter bench, int flows) {
        return FlowSet.draw(operation.install(bench, 100, 1), flows, new int[] {UdpFrames.MIN_BYTES}, 1)
                .frames();
    }

    private static BenchRouter bench() {
        return new BenchRouter(BenchRouter.sizedFor(400, 400).build());
    }

    @ParameterizedTest
    @CsvSource({
        "swap,8847,1,64",
        "push,8847,1,68",
        "multipath,8847,1,68",
        "pop-unlabelled,0800,0,60",
        "pop-aggregate,0800,0,60",
        "pop-penultimate,8847,1,60",
        "entropy-push,8847,3,76",
        "entropy-swap,8847,3,64",
        "ipv6,8847,1,68",
        "bypass,8847,2,68",
        "renormalized,8847,1,68"
    })
    void framesLeaveAsTheNameSays(String name, String ethertype, int labels, int length) {
        try (BenchRouter bench = bench()) {
            Burst burst = new WorkerDriver(
                            bench.router(), 0, FrameSource.of(frames(Operation.named(name), bench, 64), 64))
                    .forwardBurst();
            WorkerDriver.checkPipelined(bench.router(), 64);
            for (int i = 0; i < 64; i++) {
                byte[] frame = burst.toBytes(i);
                assertThat(frame).hasSize(length);
                assertThat(HexFormat.of().formatHex(frame, 12, 14)).isEqualTo(ethertype);
                for (int label = 1; label <= labels; label++) {
                    assertThat(frame[12 + 4 * label] & 1).as("bottom of stack").isEqualTo(label == labels ? 1 : 0);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.MATCH_NONE,
            names = {"MIX.*", "CRC.*", "RATE_LIMITED", "NESTED", "DEVICE_HASH"})
    void resettingHeadersGivesWhatCopyingWholeFramesGives(Operation operation) {
        try (BenchRouter bench = bench()) {
            List<byte[]> frames = frames(operation, bench, 150);
            WorkerDriver reset = new WorkerDriver(bench.router(), 0, new ResettingFrameSource(frames, 7));
            WorkerDriver copied =
                    new WorkerDriver(bench.router(), 0, new CopyingFrameSource(frames, BenchRouter.IN_PORT, 7));
            for (int round = 0; round < 300; round++) {
                Burst actual = reset.forwardBurst();
                Burst expected = copied.forwardBurst();
                for (int i = 0; i < 7; i++) {
                    assertThat(actual.toBytes(i)).isEqualTo(expected.toBytes(i));
                }
            }
        }
    }

    @Test
    void anOperationIsOnePacketWhateverTheBurst() {
        try (BenchRouter bench = bench()) {
            WorkerDriver driver =
                    new WorkerDriver(bench.router(), 0, FrameSource.of(frames(Operation.SWAP, bench, 100), 100));
            IntStream.range(0, 25).forEach(call -> driver.forward());
            WorkerDriver.checkForwarded(bench.router(), 25 * 256);
        }
    }

    @Test
    void oneDropOrOneMissingLabelFailsTheChecks() {
        try (BenchRouter bench = bench()) {
            FlowSet flows =
                    FlowSet.draw(Operation.SWAP.install(bench, 100, 1), 100, new int[] {UdpFrames.MIN_BYTES}, 1);
            WorkerDriver driver = flows.checkedDriver(bench.router(), 0, 100);
            bench.router().tables().setLabel(BenchRouter.inLabel(7), Leg.pop().via(bench.hop(0)));
            assertThatThrownBy(() -> flows.checkedDriver(bench.router(), 0, 100))
                    .isInstanceOf(WorkNotDone.class);
            bench.router().tables().removeLabel(BenchRouter.inLabel(7));
            driver.forwardBurst();
            assertThatThrownBy(() -> WorkerDriver.checkForwarded(bench.router(), driver.offered()))
                    .isInstanceOf(WorkNotDone.class);
        }
    }
}
