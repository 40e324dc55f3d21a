package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Plans;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What does not fit in memory is refused like any other bad input. */
@Tag("slow")
class SmallHeapTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"--flows=10000, flows need a heap of", "--probe-interval=1us, the run needs about"})
    void anEmulationSaysWhatToLower(String option, String message) throws IOException {
        Path plan = folder.resolve("plan.json");
        PlanFile.write(Plans.abilene("facility"), plan);
        List<String> command = new ArrayList<>(Cli.command("emulate", plan, option, "--every-probe"));
        command.add(command.indexOf("-cp"), "-Xmx64m");
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();

        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains(message, "--sample")
                .doesNotContain("\tat ");
        assertThat(process.onExit().join().exitValue()).isEqualTo(2);
    }
}
