package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.SOURCE4;
import static dev.switchback.forwarding.Frames.TARGET4;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the examples and the manual's first program as a user would, and runs them. */
class ExamplesTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    private Path classes;

    private void compile(Path source) {
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                CLASS_PATH,
                                "-d",
                                classes.toString(),
                                source.toString()))
                .isZero();
    }

    private URLClassLoader plugin(String folder, String file) throws IOException {
        Path example = Needs.checkout().resolve("examples").resolve(folder);
        compile(example.resolve(file));
        return new URLClassLoader(
                new URL[] {classes.toUri().toURL(), example.toUri().toURL()},
                getClass().getClassLoader());
    }

    private static int[] ports(Rig rig) {
        return rig.ports(4000, n -> frame(ipv4(SOURCE4, TARGET4, 64, udp(n, 80, 0))));
    }

    @Test
    void theSymmetricHashSendsRepliesTheSameWay() throws IOException {
        try (URLClassLoader loader = plugin("flow-hash", "SymmetricHash.java");
                Rig rig = new Rig(config -> config.hash(FlowHash.named("symmetric", loader)))) {
            rig.tables.setRoute(Prefix.parse("0.0.0.0/0"), rig.group(1, Split.of(1, 1, 1)));

            assertThat(rig.ports(4000, n -> frame(ipv4(TARGET4, SOURCE4, 64, udp(80, n, 0)))))
                    .isEqualTo(ports(rig))
                    .containsOnly(0, 1, 2);
        }
    }

    @Test
    void slowStartRampsARecoveredLeg() throws IOException {
        try (URLClassLoader loader = plugin("reroute-policy", "SlowStart.java");
                Rig rig = new Rig()) {
            rig.routeTargets(new Group(1, rig.legs(2), Split.of(1, 1), ReroutePolicy.named("slow-start", loader)));
            rig.down(1);
            assertThat(ports(rig)).containsOnly(0);
            rig.up(1);

            for (int step = 1; step <= 4; step++) {
                long nextNs = rig.router.poll((step - 1) * 50_000_000L);
                assertThat(nextNs).isEqualTo(step < 4 ? step * 50_000_000L : Long.MAX_VALUE);
                assertThat(IntStream.of(ports(rig)).sum() / 4000.0).isCloseTo(step / (4.0 + step), within(0.025));
            }
        }
    }

    @Test
    void theFirstProgramOfTheManualPrintsWhatTheManualSays() throws IOException, InterruptedException {
        String page = Files.readString(Needs.checkout().resolve("docs/embedding.md"));
        compile(Files.writeString(classes.resolve("FirstPacket.java"), block(page, "```java\n")));
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-cp",
                        CLASS_PATH + File.pathSeparator + classes,
                        "FirstPacket")
                .start();

        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualToNormalizingNewlines(block(page, "```text\n"));
        assertThat(process.waitFor()).isZero();
    }

    static String block(String page, String fence) {
        int start = page.indexOf(fence) + fence.length();
        return page.substring(start, page.indexOf("```", start));
    }
}
