package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes are used, counted or refused with a message. With JAZZER_FUZZ=1, name one method to fuzz it. */
class ParsersFuzzTest {
    private static final Path INPUTS = Path.of(
            System.getProperty("switchback.root"),
            "control/src/test/resources/dev/switchback/control/ParsersFuzzTestInputs");

    @TempDir
    static Path folder;

    /** Replays without Jazzer's agent, which would slow every other test of the module. */
    @Test
    void everyParserTakesEverySeedAndFinding() throws IOException {
        try (Stream<Path> files = Files.walk(INPUTS)) {
            assertThat(files.filter(Files::isRegularFile)).hasSizeGreaterThan(4).allSatisfy(file -> {
                byte[] bytes = Files.readAllBytes(file);
                bfd(bytes);
                notice(bytes);
                frame(bytes);
                plan(bytes);
                device(bytes);
            });
        }
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "25s")
    void bfd(byte[] bytes) {
        // The first 52 bytes are one packet and the rest another, so that a session can be led through its states.
        int split = Math.min(bytes.length, 52);
        try (Protocols protocols = new Protocols()) {
            protocols.receive(datagram(3784, Arrays.copyOf(bytes, split)));
            protocols.receive(datagram(3784, Arrays.copyOfRange(bytes, split, bytes.length)));
            assertThat(protocols.bfdOutcomes()).isEqualTo(2);
        }
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "25s")
    void notice(byte[] bytes) {
        frame(datagram(1021, bytes));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "25s")
    void frame(byte[] bytes) {
        try (Protocols protocols = new Protocols()) {
            protocols.receive(bytes);
            assertThat(protocols.bfdOutcomes()).isLessThanOrEqualTo(1);
        }
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "60s")
    void plan(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("input"), bytes);
        Plan plan;
        try {
            plan = PlanFile.read(file);
        } catch (InputException e) {
            assertRefusal(e, file);
            return;
        }
        Path first = folder.resolve("first");
        PlanFile.write(plan, first);
        PlanFile.write(PlanFile.read(first), file);
        assertThat(file).hasSameBinaryContentAs(first);
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "25s")
    void device(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("input"), bytes);
        try {
            Device device = DeviceFile.read(file);
            assertThat(device.timing().losDelayNs()).isNotNegative();
            assertThat(device.limits().maxPush()).isNotNegative();
        } catch (InputException e) {
            assertRefusal(e, file);
        }
    }

    private static void assertRefusal(InputException refusal, Path file) {
        assertThat(refusal.getMessage())
                .startsWith(file + ":")
                .endsWith(".")
                .doesNotContain("\n")
                .hasSizeLessThan(1000);
    }

    private static byte[] datagram(int port, byte[] payload) {
        return Frames.udp(
                "192.0.2.2", "192.0.2.1", 255, 50_000, port, Arrays.copyOf(payload, Math.min(payload.length, 1400)));
    }
}
