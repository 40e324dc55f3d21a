package dev.switchback.bench.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.bench.workload.Frames;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.Rig;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RaceTest {
    private static Course row(String name) {
        return Course.named(List.of(name), null).get(0);
    }

    @Test
    void aRowIsThePairWithTheMedianRatio() {
        List<Heat> heats = List.of(
                new Heat(List.of(new Pair(9, 3), new Pair(40, 40)), null), new Heat(List.of(new Pair(40, 25)), null));
        Row row = Row.of(row("swap-1k/c-floor"), heats);
        assertThat(List.of(row.oursNs(), row.peerNs(), row.ratio())).containsExactly(40.0, 25.0, 1.6);
        assertThat(row.met()).isTrue();
        assertThat(Row.of(row("failover-large"), heats).met()).isFalse();
    }

    @Test
    void theHeapCountsTowardTheMemoryTarget() {
        Heat heat = new Heat(List.of(new Pair(1, 1)), new Heat.Memory(100 << 20, 29 << 20, 0));
        assertThat(Row.of(row("lookup4"), List.of(heat)).met()).isFalse();
    }

    @Test
    void rowsAreChosenByWorkloadOrPeer() {
        assertThat(Course.named(List.of("swap-1k", "rte_fib"), null))
                .map(Course::title)
                .containsExactly("swap-1k/c-floor", "swap-1k/ovs-dpdk", "lookup4/rte_fib");
        assertThat(Course.named(List.of("swap-1k/c-floor"), null)).hasSize(1);
        assertThat(Course.named(List.of("mix"), null)).map(Course::title).containsExactly("mix/c-floor");
    }

    @Test
    void aFloorThatLeavesTheFramesAloneIsCaught() {
        try (Rig rig = new Rig(Rig.sizedFor(1, 0).build())) {
            byte[] frame = Operation.SWAP.install(rig, 1, 0).frame(0, Frames.SHORTEST, new SplittableRandom(1));
            ByteBuffer answers = ByteBuffer.allocate(72)
                    .order(ByteOrder.nativeOrder())
                    .putInt(0).putInt(frame.length)
                    .put(frame)
                    .flip();
            assertThatThrownBy(() -> FloorRace.checkBytes(rig, List.of(frame), answers, port -> true))
                    .isInstanceOf(WorkNotDone.class);
        }
    }

    @Test
    void aProgramThatIsNotThereIsAMissingPeerAndNothingIsLeftBehind() throws IOException {
        Path log;
        Process sleeper;
        try (Scratch scratch = new Scratch()) {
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
