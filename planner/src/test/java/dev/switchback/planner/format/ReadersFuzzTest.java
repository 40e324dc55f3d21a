package dev.switchback.planner.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.interdomain.OfferFile;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.verify.Verifier;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes give a sound result or an InputException. With JAZZER_FUZZ=1, name one method to fuzz it. */
class ReadersFuzzTest {
    private static final Network TRIANGLE =
            NetworkFiles.ofText("net", Reading.TRIANGLE).read().network();

    @TempDir
    static Path folder;

    /** Replays without Jazzer's agent, which would slow every other test of the module. */
    @Test
    void everyReaderTakesEverySeedAndFinding() throws IOException {
        assertThat(Samples.all()).hasSizeGreaterThan(10).allSatisfy(bytes -> {
            network(bytes);
            demands(bytes);
            risksAndFailures(bytes);
            tablesOfSchemes(bytes);
        });
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "40s")
    void network(byte[] bytes) {
        read(bytes, file -> {
            NetworkInput input = NetworkFiles.of(file).read();
            for (int arc = 0; arc < input.network().arcCount(); arc++) {
                Link.Direction way = input.network().arc(arc);
                assertThat(way.capacityBps() * way.weight()).isPositive().isFinite();
                assertThat(way.delayMs()).isNotNegative().isFinite();
            }
            checkDemands(input);
        });
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "30s")
    void demands(byte[] bytes) {
        read(
                bytes,
                file -> checkDemands(NetworkFiles.ofText("net", Samples.text("triangle.repetita"))
                        .demands(file)
                        .read()));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "15s")
    void risksAndFailures(byte[] bytes) {
        read(
                bytes,
                file -> assertThat(NetworkFiles.ofText("net", Samples.text("triangle.repetita"))
                                .risks(file)
                                .read()
                                .network()
                                .risks())
                        .allMatch(risk -> !risk.members().isEmpty()));
        read(
                bytes,
                file -> assertThat(Scenarios.parse(TRIANGLE, file.toString()).stream()
                                .mapToDouble(Scenario::weight)
                                .sum())
                        .isCloseTo(1, within(1e-9)));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "40s")
    void tablesOfSchemes(byte[] bytes) {
        read(bytes, file -> checkPlan("facility", "lsps", file));
        read(bytes, file -> checkPlan("rein", "offers", file));
        read(bytes, file -> {
            try {
                checkPlan("rein", "vpn", file);
            } catch (InputException refusal) {
                assertThat(refusal.getMessage()).containsAnyOf("input", "hose");
            }
        });
        read(bytes, file -> {
            List<Offer> offers = OfferFile.read(file);
            OfferFile.write(offers, folder.resolve("copy"));
            assertThat(OfferFile.read(folder.resolve("copy"))).hasSameSizeAs(offers);
        });
    }

    private static void checkPlan(String scheme, String option, Path file) {
        Plan plan = Planner.plan(scheme, Nets.allPairs(TRIANGLE, "links").withOptions(Map.of(option, file.toString())));
        plan.validate();
        assertThat(Verifier.of(plan).strict(true).verify().faults()).isEmpty();
    }

    private static void checkDemands(NetworkInput input) {
        assertThat(input.demands())
                .isNotEmpty()
                .allMatch(demand -> demand.rateBps() > 0
                        && Double.isFinite(demand.rateBps())
                        && demand.source() != demand.target());
    }

    private static void read(byte[] bytes, Consumer<Path> reader) {
        try {
            reader.accept(new Reading(folder).write("input", bytes));
        } catch (InputException refusal) {
            assertThat(refusal.getMessage()).contains("input");
        }
    }
}
