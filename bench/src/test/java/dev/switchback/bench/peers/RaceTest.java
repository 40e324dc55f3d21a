package dev.switchback.bench.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaceTest {
    private static Race row(String name) {
        return Race.named(List.of(name), null).get(0);
    }

    @Test
    void aRowIsThePairWithTheMedianRatio() {
        List<ForkResult> forks = List.of(
                new ForkResult(List.of(new SlicePair(9, 3), new SlicePair(40, 40)), null),
                new ForkResult(List.of(new SlicePair(40, 25)), null));
        RaceResult row = RaceResult.of(row("swap-1k/c-floor"), forks);
        assertThat(List.of(row.oursNs(), row.peerNs(), row.ratio())).containsExactly(40.0, 25.0, 1.6);
        assertThat(row.met()).isTrue();
        assertThat(RaceResult.of(row("failover-large"), forks).met()).isFalse();
    }

    @Test
    void theHeapCountsTowardTheMemoryTarget() {
        ForkResult result = new ForkResult(List.of(new SlicePair(1, 1)), new ForkResult.Memory(100 << 20, 29 << 20, 0));
        assertThat(RaceResult.of(row("lookup4"), List.of(result)).met()).isFalse();
    }

    @Test
    void rowsAreChosenByWorkloadOrPeer() {
        assertThat(Race.named(List.of("swap-1k", "rte_fib"), null))
                .map(Race::title)
                .containsExactly("swap-1k/c-floor", "swap-1k/ovs-dpdk", "lookup4/rte_fib");
        assertThat(Race.named(List.of("swap-1k/c-floor"), null)).hasSize(1);
        assertThat(Race.named(List.of("mix"), null)).map(Race::title).containsExactly("mix/c-floor");
    }

    @Test
    void aFloorThatLeavesTheFramesAloneIsCaught() {
        try (BenchRouter bench = new BenchRouter(BenchRouter.sizedFor(1, 0).build())) {
            byte[] frame = Operation.SWAP.install(bench, 1, 0).frame(0, UdpFrames.MIN_BYTES, new SplittableRandom(1));
            ByteBuffer answers = ByteBuffer.allocate(72)
                    .order(ByteOrder.nativeOrder())
                    .putInt(0)
                    .putInt(frame.length)
                    .put(frame)
                    .flip();
            assertThatThrownBy(() -> FloorRace.checkBytes(bench, List.of(frame), answers, port -> true))
                    .isInstanceOf(WorkNotDone.class);
        }
    }

    @Test
    void aBaselineThatSendsOtherBytesIsCaught() {
        List<ByteBuffer> ours = List.of(ByteBuffer.wrap(new byte[] {0, 0, 0, 1, 0x11}));
        List<ByteBuffer> theirs = List.of(ByteBuffer.wrap(new byte[] {0, 0, 0, 1, 0x12}));
        assertThatThrownBy(() -> OperationRace.checkSameFrames(ours, theirs))
                .hasMessage("The baseline sent 12 to port 1, but this build sent 11 to port 1.");
    }

    @Test
    void aBaselineNeverBorrowsThisBuildsEngine(@TempDir Path empty) {
        assertThatThrownBy(() -> new IsolatedRun(empty, Operation.SWAP, 1, 1).close())
                .isInstanceOf(NoClassDefFoundError.class)
                .hasMessageContaining("dev/switchback/forwarding/");
    }

    @Test
    void aProgramThatIsNotThereIsAMissingPeerAndNothingIsLeftBehind() throws IOException {
        Path log;
        Process sleeper;
        try (ScratchFolder scratch = new ScratchFolder()) {
            assertThatThrownBy(() -> scratch.run("no-such-compiler"))
                    .isInstanceOf(MissingPeer.class)
                    .hasMessage("no-such-compiler is not installed");
            sleeper = scratch.start("log", List.of(Needs.program("sleep").toString(), "60"));
            log = scratch.file("log");
        }
        assertThat(sleeper.isAlive()).isFalse();
        assertThat(log.getParent()).doesNotExist();
    }
}
