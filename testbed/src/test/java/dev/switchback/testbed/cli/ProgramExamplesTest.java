package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packet programs under examples/, in an emulated network. */
class ProgramExamplesTest {
    @TempDir
    Path folder;

    private Path example;
    private Path jar;
    private Path plan;

    private void build(String name, String source, String scheme) {
        example = Needs.checkout().resolve("examples").resolve(name);
        jar = PluginJars.of(example, source, folder);
        plan(example.resolve("network.csv"), scheme);
    }

    private void plan(Path network, String scheme) {
        plan = folder.resolve("plan.json");
        Cli.run("plan", network, "--demands", example.resolve("demands.csv"), "--scheme", scheme, "-o", plan)
                .expect(0);
    }

    private Cli run(String command, String words, Object... more) {
        return Cli.run(Stream.of(new Object[] {command, plan, "--plugin", jar, "--json"}, words.split(" "), more)
                .flatMap(Stream::of)
                .toArray());
    }

    @Test
    void aMarkEndsTheLoopOfTwoCutsAndLeavesOneCutRepaired() throws IOException {
        build("repair-once", "RepairOnce.java", "rbpc-edge-bypass");
        String cuts = "--fail=A:B --fail=C:B --duration=200ms";
        JsonNode looping = run("emulate", cuts).expect(0).json();
        JsonNode marked = run("emulate", cuts + " --program=repair-once")
                .expect(0)
                .keepsKeysOf("emulate --program")
                .json();

        assertThat(looping.at("/dropped/stack_too_deep").asLong()).isPositive();
        assertThat(looping.has("program_counters")).isFalse();
        assertThat(marked.get("dropped").fieldNames()).toIterable().containsOnly("link_cut", "no_live_leg");
        assertThat(marked.at("/program_counters/refused").asLong())
                .isEqualTo(marked.at("/dropped/no_live_leg").asLong())
                .isPositive();
        // No probe crosses more than A:C and C:B.
        assertThat(marked.get("packet_hops").asLong())
                .isLessThanOrEqualTo(2 * marked.get("sent").asLong());

        JsonNode one = run("emulate", "--fail=A:B --program=repair-once --max-outage=50ms")
                .expect(0)
                .json();
        assertThat(one.at("/program_counters/marked").asLong()).isPositive();
        assertThat(one.get("warnings").toString()).contains("No worst case", "packet program");
        assertThat(one.get("replay").asText()).contains("--program");
    }

    @Test
    void theTablesAloneNeverPassAProgram() throws IOException {
        build("repair-once", "RepairOnce.java", "rbpc-edge-bypass");

        assertThat(run("verify", "--program=repair-once")
                        .expect(1)
                        .json()
                        .get("reasons")
                        .toString())
                .contains("cannot judge");
        run("sweep", "--max-utilization=90%", "-o", folder.resolve("plain")).expect(0);
        run("sweep", "--max-utilization=90% --program=repair-once", "-o", folder.resolve("load"))
                .expect(1);
        run("emulate", "--fail=A:B --max-utilization=90% --program=repair-once").expect(1);
        run("sweep", "--max-outage=50ms --program=repair-once", "-o", folder.resolve("outage"))
                .expect(0);
        assertThat(run("emulate", "--program=repair-twice").expect(2).err()).contains("repair-twice", "--plugin");

        Path variants = Files.writeString(
                folder.resolve("variants.csv"), "name,scheme,program\nplain,facility,\nmarked,facility,repair-once\n");
        JsonNode schemes = Cli.run(
                        "compare", example.resolve("network.csv"), "--variants", variants, "--plugin", jar, "--json")
                .expect(0)
                .json()
                .get("schemes");
        assertThat(schemes.findValuesAsText("variant")).containsExactly("plain", "marked");
    }

    @Test
    void flowletsMoveBetweenBurstsAndReorderOnlyIfThePauseIsTooShort() throws IOException {
        build("flowlets", "Flowlets.java", "ecmp");
        String bursts = "--duration=500ms --burst=20@5ms --program=A=flowlets";
        JsonNode moved = run("emulate", bursts).expect(0).json();

        // Four flows send 100 bursts each, but for the end of their last, and each burst tosses a coin.
        assertThat(moved.get("sent").asLong())
                .isBetween(4L * 99 * 20, 4L * 100 * 20)
                .isEqualTo(moved.get("delivered").asLong());
        assertThat(moved.at("/program_counters/moved").asLong()).isBetween(150L, 250L);
        assertThat(moved.get("reordered").asLong()).isZero();
        assertThat(run("emulate", "--duration=500ms --program=flowlets")
                        .expect(0)
                        .json()
                        .at("/program_counters/moved")
                        .asLong(-1))
                .isZero();

        plan(
                Files.writeString(
                        folder.resolve("far.csv"),
                        Files.readString(example.resolve("network.csv")).replace("2.5", "9")),
                "ecmp");
        assertThat(run("emulate", bursts).expect(0).json().get("reordered").asLong())
                .isPositive();
    }

    @Test
    void burstsThatCannotBeSentAreRefused() {
        build("flowlets", "Flowlets.java", "ecmp");

        assertThat(run("emulate", "--burst=20").expect(2).err()).contains("20@5ms");
        assertThat(run("emulate", "--burst=6000@5ms").expect(2).err()).contains("1 to 5000");
        assertThat(run("emulate", "--burst=2@5ms --traffic=1/1000").expect(2).err())
                .contains("--burst");
    }
}
