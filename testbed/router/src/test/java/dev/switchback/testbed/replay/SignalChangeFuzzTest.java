package dev.switchback.testbed.replay;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.testing.Needs;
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
class SignalChangeFuzzTest {
    private static final RouterTables ROUTER = ConfigFile.read(Needs.checkout().resolve("examples/router/lsr.conf"))
            .tables();

    @TempDir
    static Path folder;

    static Stream<byte[]> seeds() {
        return Stream.of(
                        "time,action,target\n200ms,fail,eth1\n0.3s,repair,port=eth1\n",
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
        assertThat(readOrRefuse(() -> SignalChange.read(file, ROUTER))).allMatch(change -> change.timeNs() >= 0);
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
