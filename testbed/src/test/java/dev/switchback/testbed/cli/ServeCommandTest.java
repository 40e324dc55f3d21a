package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Python example against the command, in processes of their own. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServeCommandTest {
    private static final Path CONFIG = Needs.checkout().resolve("examples/router/lsr.conf");

    @TempDir
    Path folder;

    private static Cli scoreboard(Path config) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Needs.program("python3").toString(),
                Needs.checkout().resolve("examples/scoreboard/scoreboard.py").toString()));
        command.addAll(Cli.command("serve", "--config", config));
        Process python = new ProcessBuilder(command).redirectErrorStream(true).start();
        String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Cli(python.waitFor(), printed, "");
    }

    @Test
    void theExamplesDeviceAgreesAndWouldNotWithAnotherBypass() throws IOException, InterruptedException {
        assertThat(scoreboard(CONFIG).expect(0).out())
                .contains("intact: the device agrees", "eth1 down: the device agrees", "edited: the device agrees")
                .contains("sent: {'eth0': 0, 'eth1': 508, 'eth2': 254}");
        Path other = Files.writeString(
                folder.resolve("r.conf"), Files.readString(CONFIG).replace("900/", "901/"));
        assertThat(scoreboard(other).expect(1).out()).contains("eth1 down, TTL 2: expected");
    }
}
