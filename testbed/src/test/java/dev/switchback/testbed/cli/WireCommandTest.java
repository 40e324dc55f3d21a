package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireCommandTest {
    @TempDir
    Path folder;

    private Path plan(String scheme) {
        Path plan = folder.resolve("plan.json");
        Cli.run("plan", Needs.data("topologies/graphml/Abilene.graphml"), "--scheme", scheme, "-o", plan)
                .expect(0);
        return plan;
    }

    @Test
    @Tag("slow")
    void failsAbileneOverAndCleansUp() throws IOException {
        Needs.root();
        Needs.program("ip");
        JsonNode run = Cli.run(
                        "wire",
                        plan("facility"),
                        "--json",
                        "--bfd",
                        "50ms:3",
                        "--fail",
                        "Denver:Kansas City@200ms",
                        "--repair",
                        "Denver:Kansas City@700ms")
                .expect(0)
                .keepsKeysOf("wire")
                .json();
        long dropped = 0;
        for (JsonNode count : run.get("dropped")) {
            assertThat(count.asLong()).isPositive();
            dropped += count.asLong();
        }
        assertThat(run.get("sent").asLong()).isEqualTo(run.get("delivered").asLong() + dropped);
        assertThat(run.get("unrecovered_demands").asInt()).isZero();
        // BFD sees a silent cut two to three intervals later; the rest allows for the probes' spacing and a busy
        // machine.
        assertThat(run.get("worst_outage_ms").asDouble()).isBetween(100.0, 250.0);
        assertThat(run.at("/predicted/worst_outage_ms").asDouble()).isBetween(100.0, 170.0);
        assertThat(run.get("worst_reversion_ms").isNumber()).isTrue();
        assertThat(Path.of("/var/run/netns").toFile().list())
                .noneMatch(name ->
                        name.startsWith("switchback-" + ProcessHandle.current().pid() + "-"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "ecmp"})
    void forwardReplaysAnEmulatedRouterToTheSameBytes(String scheme) {
        Path plan = plan(scheme);
        Cli.run(
                        "emulate",
                        plan,
                        "--fail",
                        "Denver:Kansas City@50ms",
                        "--flows",
                        1,
                        "--probe-interval",
                        "10ms",
                        "--capture",
                        "Denver",
                        "-o",
                        folder)
                .expect(0);
        Path capture = folder.resolve("capture/Denver");
        List<Object> replay = List.of(
                "forward",
                "--json",
                "--config",
                plan,
                "--node",
                "Denver",
                "--in",
                capture.resolve("in"),
                "--expect",
                capture.resolve("out"),
                "--out",
                folder.resolve("replay"));
        JsonNode result = Cli.run(Stream.concat(replay.stream(), Stream.of("--events", capture.resolve("events.csv")))
                        .toArray())
                .expect(0)
                .json();
        assertThat(result.get("compared").asInt()).isGreaterThan(200);
        Cli.run(replay.toArray()).expect(1);
    }
}
