package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import dev.switchback.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sweeps in processes of their own. */
@Tag("slow")
class SweepProcessTest {
    @TempDir
    Path folder;

    @Test
    void killedSweepResumesAndLosesNoFinishedScenario() throws Exception {
        Path plan = folder.resolve("plan.json");
        PlanFile.write(Plans.abilene("facility"), plan);
        Path results = folder.resolve("results");
        Process sweep = new ProcessBuilder(Cli.command("sweep", plan, "--jobs=1", "-o", results))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Path row = results.resolve("rows/000002.json");
        while (!Files.exists(row) && !sweep.waitFor(2, TimeUnit.MILLISECONDS)) {
            Thread.onSpinWait();
        }
        sweep.destroyForcibly().waitFor();
        FileTime written = Files.getLastModifiedTime(row);

        assertThat(SweepResult.read(results).done()).isBetween(3, 14);
        assertThat(Cli.run("sweep", plan, "-o", results, "--json")
                        .expect(0)
                        .json()
                        .get("digest")
                        .asText())
                .isEqualTo(Sweep.of(Emulation.of(PlanFile.read(plan)))
                        .run()
                        .digest()
                        .orElseThrow());
        assertThat(Files.getLastModifiedTime(row)).isEqualTo(written);
    }

    @Test
    void slurmJobArrayGivesTheDigestOfALocalRun() throws Exception {
        Needs.root();
        List.of("sbatch", "slurmctld", "slurmd", "munged", "ip").forEach(Needs::program);
        // munged insists that anybody can reach its socket.
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        Path plan = HostileNames.plan(folder);
        Path results = folder.resolve(HostileNames.COMMAND);
        List<String> words = new ArrayList<>(List.of(
                Needs.program("unshare").toString(), "--net", "--pid", "--fork", "--kill-child", "--mount-proc", "sh"));
        words.add(Needs.checkout()
                .resolve("testbed/src/test/resources/one-node-slurm.sh")
                .toString());
        words.add(folder.resolve("slurm").toString());
        words.addAll(Cli.command("sweep", plan, "--seed=5", "--slurm=2000", "--jobs=2", "--json", "-o", results));
        Process cluster = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out").toFile())
                .redirectError(folder.resolve("err").toFile())
                .start();
        try {
            assertThat(cluster.waitFor(3, TimeUnit.MINUTES)).isTrue();
        } finally {
            cluster.destroyForcibly();
        }

        assertThat(cluster.exitValue())
                .as(Files.readString(folder.resolve("err")))
                .isZero();
        assertThat(new ObjectMapper().readTree(folder.resolve("out").toFile()))
                .isEqualTo(Cli.run("sweep", plan, "--seed=5", "--json", "-o", folder.resolve("local"))
                        .expect(0)
                        .json());
        assertThat(results.resolve("slurm/task-1.log")).exists();
        assertThat(results.resolve("slurm/job.sh"))
                .content()
                .contains("--array=0-1\n", "--cpus-per-task=2", "--open-mode=append");
        assertThat(folder.resolve("err")).content().contains("MaxArraySize", "Submitted Slurm job 1.");
        assertThat(results.resolve("scenarios.csv")).hasSameTextualContentAs(folder.resolve("local/scenarios.csv"));
        assertThat(folder.resolve("pwned")).doesNotExist();
    }
}
