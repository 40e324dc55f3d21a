package dev.switchback.testbed.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.emulation.RandomCase;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SweepTest {
    private static final Emulation KITE = Emulation.of(Plans.kite());
    private static final Path VERSION_1 = Needs.checkout().resolve("testbed/src/test/resources/sweep-version-1");

    @TempDir
    Path folder;

    @Test
    void shardsJobsAndMemoryAllGiveOneResult() throws IOException {
        SweepResult whole = Sweep.of(KITE).jobs(1).run();
        SweepResult first = Sweep.of(KITE).jobs(3).shard(1, 2).run(folder);

        assertThat(first.done()).isEqualTo(3);
        assertThat(first.digest()).isEmpty();
        assertThat(folder.resolve("scenarios.csv")).doesNotExist();
        assertThat(Sweep.of(KITE).shard(0, 2).run(folder)).isEqualTo(whole).isEqualTo(SweepResult.read(folder));
        assertThat(whole.worst().orElseThrow().scenario()).isEqualTo("A:B");
        // The kite hangs on S:A at one end and on B:T at the other.
        assertThat(whole.partitionedScenarios()).isEqualTo(2);
        assertThat(whole.worstOutageMs()).isBetween(2 + 2 + 30.0, 2 + 2 + 30 + 2.0);
        assertThat(Files.readAllLines(folder.resolve("scenarios.csv"))).hasSize(1 + 6);
        // Both demands' four flows cross each of three links.
        assertThat(Files.readAllLines(folder.resolve("flows.csv"))).hasSize(1 + 3 * 8);
    }

    static LongStream seeds() {
        return RandomCase.seeds(1).filter(seed -> seed % 3 == 0);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anySplitIntoShardsGivesWhatFreshRoutersAndSingleProbesGive(long seed) {
        RandomCase random = new RandomCase(seed);
        int shards = 1 + (int) (seed % 4);
        Sweep sweep = Sweep.of(random.emulation(random.settings())).jobs(1);
        Sweep oracle = Sweep.of(random.emulation(random.settings().everyProbe(true)));
        for (int shard = shards - 1; shard >= 0; shard--) {
            sweep.shard(shard, shards).run(folder);
        }

        assertThat(SweepResult.read(folder).rows())
                .hasSameSizeAs(random.plan.scenarios())
                .allSatisfy(row -> {
                    Result alone = oracle.emulation(row.index()).run();
                    assertThat(row.summary()).as("%s", random).isEqualTo(alone.summary());
                    assertThat(row.digest()).as("%s", random).isEqualTo(alone.digest());
                });
    }

    @Test
    void resumesWithoutRedoingFinishedRowsAndRedoesDamagedOnes() throws IOException {
        SweepResult whole = Sweep.of(KITE).run(folder);
        Path kept = Files.setLastModifiedTime(folder.resolve("rows/000001.json"), FileTime.fromMillis(0));
        Files.delete(folder.resolve("rows/000002.json"));
        Files.writeString(folder.resolve("rows/000003.json"), "{\"inputs\": {");
        Files.delete(folder.resolve("rows/000004.csv"));

        assertThat(SweepResult.read(folder).done()).isEqualTo(3);
        assertThat(Sweep.of(KITE).run(folder)).isEqualTo(whole);
        assertThat(Files.getLastModifiedTime(kept).toMillis()).isZero();
    }

    @Test
    void aRowThatWasCutShortOrEditedRunsAgain() throws IOException {
        SweepResult whole = Sweep.of(KITE).run(folder);
        String flows = Files.readString(folder.resolve("flows.csv"));
        Path csv = folder.resolve("rows/000002.csv");
        Files.write(csv, Files.readAllLines(csv).subList(0, 1));
        Path json = folder.resolve("rows/000001.json");
        Files.writeString(json, Files.readString(json).replaceFirst("(\"worst_outage_ms\" : )", "$17"));
        Files.write(folder.resolve("rows/000003.json"), new byte[] {(byte) 0xff, 0, 1});

        assertThat(SweepResult.read(folder).done()).isEqualTo(3);
        assertThat(Sweep.of(KITE).run(folder)).isEqualTo(whole);
        assertThat(folder.resolve("flows.csv")).hasContent(flows);
    }

    @Test
    void refusesAFolderOfOtherInputs() {
        SweepResult whole = Sweep.of(KITE).run(folder);
        Map<Sweep, String> others = Map.of(
                Sweep.of(Emulation.of(Plans.planned("facility", Map.of(), Plans.KITE, "S>T"))), "another plan",
                Sweep.of(KITE).scenarios(KITE.plan().scenarios().subList(0, 2)), "other scenarios",
                Sweep.of(KITE.settings(Settings.builder().seed(2).build())), "other options",
                Sweep.of(KITE).manner("los"), "other options",
                Sweep.of(KITE.fail("A:C@1ms")), "other options");

        others.forEach((sweep, reason) -> assertThatThrownBy(() -> sweep.run(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason));
        assertThat(SweepResult.read(folder)).isEqualTo(whole);
    }

    @Test
    void refusesOtherResultsAndRowsCopiedFromAnotherSweep() throws IOException {
        KITE.run().writeCsv(folder.resolve("single"), "");
        assertThatThrownBy(() -> Sweep.of(KITE).run(folder.resolve("single"))).hasMessageContaining("not a sweep's");

        Sweep.of(KITE).manner("los").run(folder.resolve("a"));
        Sweep.of(KITE).run(folder.resolve("b"));
        Files.copy(
                folder.resolve("a/rows/000002.json"),
                folder.resolve("b/rows/000002.json"),
                StandardCopyOption.REPLACE_EXISTING);
        assertThatThrownBy(() -> Sweep.of(KITE).run(folder.resolve("b")))
                .hasMessageContainingAll("000002.json", "other options");
    }

    @Test
    void repairsAndMannersReachEveryScenario() {
        ScenarioResult row = Sweep.of(KITE)
                .manner("los")
                .failAtNs(30 * Plans.MS)
                .repairAtNs(60 * Plans.MS)
                .run()
                .rows()
                .get(2);

        assertThat(row.arguments()).containsExactly("--fail=A:B/los/at=1@30ms", "--repair=A:B@60ms");
        assertThat(row.summary().worstReversionMs()).isZero();
    }

    @Test
    void runsAFolderOfVersion1AgainKeepsItsRowsAndRefusesANewerOne() throws IOException {
        try (Stream<Path> files = Files.walk(VERSION_1)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, folder.resolve(VERSION_1.relativize(file).toString()));
            }
        }
        SweepResult stored = SweepResult.read(folder);
        SweepResult finished = Sweep.of(Emulation.of(PlanFile.read(folder.resolve("plan.json.gz"))))
                .run(folder);

        assertThat(stored.rows()).extracting(ScenarioResult::scenario).containsExactly("A:B");
        assertThat(finished.complete()).isTrue();
        assertThat(finished.rows()).allMatch(row -> row.model() == ScenarioResult.CURRENT_MODEL);
        assertThat(finished.assumptions()).anyMatch(sentence -> sentence.contains("run again"));
        assertThat(SweepResult.read(folder.resolve("version-1"))).isEqualTo(stored);

        Path manifest = folder.resolve("sweep.json");
        Files.writeString(manifest, Files.readString(manifest).replace("\"version\" : 2", "\"version\" : 3"));
        assertThatThrownBy(() -> SweepResult.read(folder)).hasMessageContaining("version '3'");
    }
}
