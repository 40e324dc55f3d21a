package dev.switchback.bench.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Leg;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OperationTest {
    private static List<byte[]> frames(Operation operation, Rig rig, int flows) {
        return FlowSet.draw(operation.install(rig, 100, 1), flows, new int[] {Frames.SHORTEST}, 1).frames();
    }

    private static Rig rig() {
        return new Rig(Rig.sizedFor(400, 400).build());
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
        try (Rig rig = rig()) {
            Burst burst = new Pump(rig.router(), 0, Feed.of(frames(Operation.named(name), rig, 64), 64)).forwardBurst();
            Pump.checkForwarded(rig.router(), 64);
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
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = {"MIX.*", "CRC.*", "RATE_LIMITED"})
    void resettingHeadersGivesWhatCopyingWholeFramesGives(Operation operation) {
        try (Rig rig = rig()) {
            List<byte[]> frames = frames(operation, rig, 150);
            Pump reset = new Pump(rig.router(), 0, new HeaderFeed(frames, 7));
            Pump copied = new Pump(rig.router(), 0, new CopyFeed(frames, Rig.IN_PORT, 7));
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
        try (Rig rig = rig()) {
            Pump pump = new Pump(rig.router(), 0, Feed.of(frames(Operation.SWAP, rig, 100), 100));
            IntStream.range(0, 25).forEach(call -> pump.forward());
            Pump.checkForwarded(rig.router(), 25 * 256);
        }
    }

    @Test
    void oneDropOrOneMissingLabelFailsTheChecks() {
        try (Rig rig = rig()) {
            FlowSet flows = FlowSet.draw(Operation.SWAP.install(rig, 100, 1), 100, new int[] {Frames.SHORTEST}, 1);
            Pump pump = flows.checkedPump(rig.router(), 0, 100);
            rig.router().tables().setLabel(Rig.inLabel(7), Leg.pop().via(rig.hop(0)));
            assertThatThrownBy(() -> flows.checkedPump(rig.router(), 0, 100))
                    .isInstanceOf(WorkNotDone.class);
            rig.router().tables().removeLabel(Rig.inLabel(7));
            pump.forwardBurst();
            assertThatThrownBy(() -> Pump.checkForwarded(rig.router(), pump.offered()))
                    .isInstanceOf(WorkNotDone.class);
        }
    }
}
