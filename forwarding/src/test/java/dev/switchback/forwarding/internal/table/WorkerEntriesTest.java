package dev.switchback.forwarding.internal.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.internal.memory.Memory;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class WorkerEntriesTest {
    private static final int LONGEST = 131_072;

    private final Memory memory = new Memory();
    private final WorkerEntries bank = new WorkerEntries(memory, 3, 3);

    @AfterEach
    void free() {
        memory.freeAll();
    }

    private void count(int index, long frames, int bytes) {
        for (long i = 0; i < frames; i++) {
            bank.count(WorkerEntries.entry(bank.base(), index), bytes);
        }
    }

    @Test
    void countsExactlyPastWhatATallyHolds() {
        count(1, 1_000_000, LONGEST - 1);
        count(2, 5, 64);

        assertThat(bank.packets(1)).isEqualTo(1_000_000);
        assertThat(bank.bytes(1)).isEqualTo(131_071_000_000L);
        assertThat(bank.bytes(0)).isZero();
        assertThat(bank.bytes(2)).isEqualTo(320);
    }

    @Test
    @Tag("slow")
    void theShortestFramesFillTheBytesBeforeThePackets() {
        count(1, 540_000_000, 18);

        assertThat(bank.packets(1)).isEqualTo(540_000_000);
        assertThat(bank.bytes(1)).isEqualTo(9_720_000_000L);
    }

    @Test
    void aResetForgetsWhatWasCarried() {
        count(1, 100_000, LONGEST);
        bank.reset(1, 0);
        count(1, 70_000, LONGEST);

        assertThat(bank.packets(1)).isEqualTo(70_000);
    }

    @Test
    void aReaderNeverSeesACarryHalfDone() {
        long frames = 50_000_000;
        CompletableFuture<Void> worker = CompletableFuture.runAsync(() -> count(1, frames, LONGEST));
        long last = 0;
        long backwards = 0;
        while (!worker.isDone()) {
            long seen = bank.packets(1);
            backwards += seen < last ? 1 : 0;
            last = seen;
        }

        assertThat(backwards).isZero();
        assertThat(bank.packets(1)).isEqualTo(frames);
    }
}
