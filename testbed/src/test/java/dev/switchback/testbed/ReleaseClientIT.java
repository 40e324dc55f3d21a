package dev.switchback.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testing.Needs;
import dev.switchback.testing.Promises;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a program that was compiled against release 1.0.0, unchanged, on the jars that were just built. */
class ReleaseClientIT {
    private static final Path CLIENT = Promises.file("release-client/client.jar");

    /** The jars of the solver and the store, which a user does not get without asking for them. */
    private static final Pattern OPTIONAL =
            Pattern.compile(".*[/\\\\](ortools|protobuf|openhft|jnr|ow2|javapoet|slf4j|jna-platform)[/\\\\].*");

    @TempDir
    Path folder;

    @Test
    void onTheClassPath() throws IOException, InterruptedException {
        assertThat(java("--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED", "-cp", jars(), "client.Client"))
                .contains("passed in the unnamed module");
    }

    @Test
    void onTheModulePath() throws IOException, InterruptedException {
        assertThat(java(
                        "--add-opens=java.base/jdk.internal.misc=org.agrona",
                        "--module-path=" + jars(),
                        "--add-modules=ALL-MODULE-PATH",
                        "--module=client/client.Client"))
                .contains("passed in client");
    }

    private static String jars() throws IOException {
        String dependencies = Files.readString(Needs.checkout().resolve("testbed/target/classpath"));
        return Stream.concat(
                        Stream.of(CLIENT.toString(), System.getProperty("switchback.jar")),
                        Stream.of(dependencies.split(File.pathSeparator))
                                .filter(jar -> !OPTIONAL.matcher(jar).matches()))
                .collect(Collectors.joining(File.pathSeparator));
    }

    private String java(String... arguments) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = Stream.of(List.of(java), List.of(arguments), List.of(folder.toString()))
                .flatMap(List::stream)
                .toList();
        Path log = folder.resolve("log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended in time").isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(process.exitValue()).as(Files.readString(log)).isZero();
        return Files.readString(log);
    }
}
