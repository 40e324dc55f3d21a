package dev.switchback.planner.interdomain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommitmentLedgerTest {
    private static final Path VERSION_1 =
            Needs.checkout().resolve("planner/src/test/resources/compatibility/ledger-v1.json");
    private static final Network LINE = Network.builder()
            .link("A", "B", 10e9, 1, 1)
            .link("B", "C", 10e9, 1, 1)
            .build();

    @TempDir
    Path folder;

    @Test
    void versionOneStillOpens() throws IOException {
        try (CommitmentLedger ledger = new CommitmentLedger(Files.copy(VERSION_1, folder.resolve("ledger.json")))) {
            assertThat(ledger.read(LINE))
                    .containsExactly(new CommitmentLedger.Commitment("p1", 1.5e9, List.of("0", "1")));
        }
    }

    @Test
    void aNewerVersionIsRefusedByName() throws IOException {
        try (CommitmentLedger ledger =
                new CommitmentLedger(Files.writeString(folder.resolve("ledger.json"), "{\"version\": 99}"))) {
            assertThatThrownBy(() -> ledger.read(LINE))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("ledger of version 99");
        }
    }
}
