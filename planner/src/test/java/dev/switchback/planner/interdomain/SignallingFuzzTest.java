package dev.switchback.planner.interdomain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No bytes, as a ledger or as a message, crash a lender or make it lend more than its policy allows. */
class SignallingFuzzTest {
    private static final Network RING = Nets.ring("ABC");
    private static final LendingPolicy A_FIFTH = new LendingPolicy("north", 0.2, 0.8, 1);

    @TempDir
    static Path folder;

    @Test
    void everySeedAndFindingIsTaken() throws IOException {
        Path inputs = Needs.checkout()
                .resolve("planner/src/test/resources/dev/switchback/planner/interdomain/SignallingFuzzTestInputs");
        try (Stream<Path> files = Files.walk(inputs)) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> ledgerAndMessage(Files.readAllBytes(file)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"'capacity_bps':-1e9,'links':['0']", "'links':['0']", "'capacity_bps':1e9,'links':['7']"})
    void aLedgerThatWasEditedWronglyIsRefusedByName(String commitment) throws IOException {
        String text = ("{'version':1,'commitments':[{'id':'p1'," + commitment + "}]}").replace('\'', '"');
        try (CommitmentLedger ledger = new CommitmentLedger(Files.writeString(folder.resolve("edited.json"), text))) {
            assertThatThrownBy(() -> ledger.read(RING))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("edited.json", "p1");
        }
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "30s")
    void ledgerAndMessage(byte[] bytes) throws IOException {
        try (CommitmentLedger ledger = new CommitmentLedger(Files.write(folder.resolve("input"), bytes))) {
            checkAnswer(ledger, OfferMessage.request(List.of(List.of("A", "B")), 10e9));
        } catch (InputException refusal) {
            assertThat(refusal.getMessage()).contains("input");
        }
        OfferMessage message;
        try {
            message = OfferMessage.parse(bytes);
        } catch (IOException refusal) {
            return;
        }
        try (CommitmentLedger empty = new CommitmentLedger(folder.resolve("empty"))) {
            checkAnswer(empty, message);
        }
    }

    private static void checkAnswer(CommitmentLedger ledger, OfferMessage question) {
        OfferMessage answer = new Lender(RING, List.of(), A_FIFTH, ledger).answer(question);
        if (answer.offers() != null) {
            assertThat(answer.offers()).allMatch(offer -> offer.capacityBps() > 0 && offer.capacityBps() <= 2e9);
        }
        if (answer.ids() != null) {
            assertThat(answer.ids()).as("committed, though nothing was offered").isEmpty();
        }
    }
}
