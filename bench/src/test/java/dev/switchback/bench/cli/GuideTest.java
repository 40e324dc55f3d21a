package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/benchmarking.md, each benchmark for an instant. */
@Tag("slow")
class GuideTest {
    @TempDir
    Path folder;

    @Test
    void theGuideCatchesItsPlantedRegression() throws IOException, InterruptedException {
        String commands = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(Files.readString(Needs.checkout().resolve("docs/benchmarking.md")))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining())
                .replace("-f 5", "-f 1 -wi 1 -w 50ms -i 1 -r 50ms")
                .replace("rate=2M", "rate=50k")
                .replace(
                        "failuresPerSecond=1000 -w 2s -f 3", "failuresPerSecond=100 -f 1 -wi 1 -w 200ms -i 1 -r 300ms");
        // The launcher would rebuild the classes that this test runs from.
        String flags = ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .map(flag -> "'" + flag + "'")
                .collect(Collectors.joining(" "));
        String launcher = "switchback() { shift; java " + flags + " -Djmh.ignoreLock=true " + BenchMain.class.getName()
                + " \"$@\"; }\n";
        ProcessBuilder shell = new ProcessBuilder(Needs.program("sh").toString(), "-ec", launcher + commands)
                .directory(folder.toFile())
                .redirectErrorStream(true);
        shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        shell.environment().put("SWITCHBACK", Needs.checkout().toString());
        shell.environment().put("DATA", Needs.data("captures").getParent().toString());
        shell.environment()
                .put(
                        "PATH",
                        Path.of(System.getProperty("java.home"), "bin") + File.pathSeparator + System.getenv("PATH"));
        Process process = shell.start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        assertThat(printed)
                .contains("the router forwards 10.", ", allocates ", "The gate failed with status 1.")
                .contains("Failing eth1", "too few samples", "The tail's gate failed with status 1.");
        assertThat(folder.resolve("before.hlog")).isNotEmptyFile();
        assertThat(folder.resolve("change.html")).isNotEmptyFile();
    }
}
