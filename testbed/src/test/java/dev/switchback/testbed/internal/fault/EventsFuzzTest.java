package dev.switchback.testbed.internal.fault;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.fault.Fault;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds; with JAZZER_FUZZ=1 it looks for new ones. */
class EventsFuzzTest {
    @TempDir
    static Path folder;

    static Stream<byte[]> seeds() {
        return Stream.of(
                        "time,action,target\n200ms,fail,A:B/oneway/los\n0.3s,repair,A:B\n400,cut,node=C\n1s,fail,link=0/loss=5%\n",
                        "target;event;at (s)\neth1;down;0,1\nport=eth2;up;2\n")
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "25s")
    void fuzz(byte[] bytes) throws IOException {
        anyBytesGiveEventsOrAMessage(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyBytesGiveEventsOrAMessage(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("events.csv"), bytes);
        List<Fault> faults = readOrRefuse(() -> Faults.read(Plans.KITE, file));
        List<String> arguments = Faults.arguments(faults);

        // Sweeps and reports read faults back from their text.
        assertThat(gist(Faults.parseArguments(Plans.KITE, arguments))).isEqualTo(gist(faults));
    }

    private static List<List<Object>> gist(List<Fault> faults) {
        return faults.stream()
                .map(fault -> List.<Object>of(
                        fault.timeNs(), fault.repair(), fault.target(), fault.oneway(), fault.los(), (float)
                                fault.loss()))
                .toList();
    }

    private static <T> List<T> readOrRefuse(Supplier<List<T>> reader) {
        try {
            return reader.get();
        } catch (InputException refused) {
            assertThat(refused).hasMessageContaining("events.csv");
            return List.of();
        }
    }
}
