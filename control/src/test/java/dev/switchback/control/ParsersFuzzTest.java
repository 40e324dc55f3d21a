package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.DeviceFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Any bytes are used, counted or refused with a message. With JAZZER_FUZZ=1, name one method to fuzz it. */
class ParsersFuzzTest {
    private static final Path INPUTS = Path.of(
            System.getProperty("switchback.root"),
            "control/src/test/resources/dev/switchback/control/ParsersFuzzTestInputs");
    private static final ControlSettings.Builder RUNNING =
            ControlSettings.builder().start(Start.UP);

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
        receive(
                List.of(
                        datagram(3784, Arrays.copyOf(bytes, Math.min(bytes.length, 52))),
                        datagram(3784, Arrays.copyOfRange(bytes, Math.min(bytes.length, 52), bytes.length))),
                "bfd_");
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "25s")
    void notice(byte[] bytes) {
        receive(List.of(datagram(1021, bytes)), null);
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @FuzzTest(maxDuration = "25s")
    void frame(byte[] bytes) {
        // A buffer of exactly the frame's size throws at any read past it.
        assertThat(FrameKind.of(new UnsafeBuffer(bytes), 0, bytes.length)).isNotNull();
        receive(List.of(Arrays.copyOf(bytes, Math.min(bytes.length, 1500))), null);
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
        for (RouterTables tables : plan.routers()) {
            try (ControlLoop loop = new ControlLoop(tables, RUNNING.build(), ControlHost.NONE, 0)) {
                loop.poll(20 * Lab.MS);
            } catch (InputException e) {
                assertThat(e)
                        .as("what is valid installs, given its plugins and room")
                        .hasMessageMatching("(?s).*(Add the plugin|with a higher one).*");
            }
        }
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

    /** With a prefix, each frame must show in exactly one of the counters that have it. */
    private static void receive(List<byte[]> frames, String prefix) {
        Draft tables = Draft.parallel(0, 2);
        tables.noticeHops = 2;
        tables.signal("link3", new Signal.Notice(3));
        try (ScriptedPeer peer = new ScriptedPeer(tables, RUNNING.bfd(BfdTimers.of(100 * Lab.MS, 3)))) {
            for (byte[] frame : frames) {
                peer.router.receive(1, frame);
                peer.lab.run(150);
            }
            if (prefix != null) {
                Stream<String> outcomes = peer.router.loop.counters().keySet().stream()
                        .filter(name -> name.startsWith(prefix) && !name.endsWith("sent"));
                assertThat(outcomes.mapToLong(peer.router::counter).sum()).isEqualTo(frames.size());
            }
        }
    }
}
