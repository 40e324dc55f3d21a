package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The programs under examples/ that plan, built and run as their pages say. */
class SchemeExamplesTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @Test
    void aUsersSchemeJoinsInThroughItsJar() throws IOException {
        Path example = Needs.checkout().resolve("examples/scheme");
        Path jar = PluginJars.of(example, "example/PrimaryAndBackup.java", folder);
        Path network = ringWithATail();
        Path plan = folder.resolve("plan.json");
        String scheme = "--scheme=primary-and-backup";

        assertThat(Cli.run("plan", network, scheme, "-o", plan).expect(2).err()).contains("--plugin");
        JsonNode planned = Cli.run("plan", network, "--plugin", jar, scheme, "-o", plan, "--json")
                .expect(0)
                .json();
        // Of the 20 demands, only the two across the tail's one link have no other way.
        assertThat(planned.get("demands_with_backup").asInt()).isEqualTo(18);
        Cli.run("verify", plan, "--strict").expect(0);

        Cli.run("plan", network, "--plugin", jar, scheme, "--overlap-cost", 1, "-o", plan)
                .expect(0);
        assertThat(Cli.run("verify", plan, "--json")
                        .expect(0)
                        .json()
                        .get("blackholes")
                        .asInt())
                .isEqualTo(4);
    }

    @Tag("slow")
    @Test
    void theLoadCurveHasAColumnForEachScheme() throws Exception {
        Path demands = Files.writeString(folder.resolve("demands.csv"), "source,target,rate\nA,C,1G\nB,E,2G\n");
        Path table = folder.resolve("objectives.tsv");
        Process example = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        CLASS_PATH,
                        Needs.checkout()
                                .resolve("examples/load-curve/LoadCurve.java")
                                .toString(),
                        ringWithATail().toString(),
                        demands.toString())
                .redirectOutput(table.toFile())
                .start();
        String errors = new String(example.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(example.waitFor()).as(errors).isZero();
        assertThat(Files.readAllLines(table).stream().skip(1))
                .hasSize(7)
                .allMatch(row -> row.matches("0\\.\\d(\\t\\d+\\.\\d\\d){7}"));
    }

    private Path ringWithATail() throws IOException {
        return Files.writeString(folder.resolve("network.csv"), "source,target\nA,B\nB,C\nC,D\nD,A\nD,E\n");
    }
}
