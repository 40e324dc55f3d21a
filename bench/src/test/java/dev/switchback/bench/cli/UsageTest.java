package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsageTest {
    @ParameterizedTest
    @CsvSource({
        "NoSuchSuite,no benchmark matches",
        "Throughput -p sise=10,sise",
        "-wi many,-h",
        "-rff no/such/folder/out.json,cannot be written",
        "--plugin missing.jar,missing.jar",
        "peers swap-2k,swap-1k/c-floor",
        "peers lookup4 --prefixes missing.txt,no such file",
        "peers --baseline missing.jar,does not exist",
        "peers --baseline pom.xml,holds no build",
        "peers --baseline src,holds no build",
        "compare only-one.json,NEW.json"
    })
    void misuseIsToldBeforeAnythingRuns(String words, String message) {
        BenchRun run = BenchRun.run(words).expect(2);
        assertThat(run.err()).contains(message);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void helpNamesTheCommandsAndTheListTheParameters() {
        assertThat(BenchRun.run("--help").expect(0).out()).contains("peers", "compare", "memory");
        assertThat(BenchRun.run("-l").expect(0).out()).contains("Throughput.forward", "-p operation=mix,mix-repaired");
    }
}
