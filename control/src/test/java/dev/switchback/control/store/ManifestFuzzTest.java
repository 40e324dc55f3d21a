package dev.switchback.control.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manifest is all of a store that is read before a checksum vouches for it. JAZZER_FUZZ=1 looks for new faults. */
class ManifestFuzzTest {
    @TempDir
    static Path folder;

    static Stream<byte[]> seeds() {
        return Stream.of("switchback-store 1 7 0badcafe\n", "switchback-store 2 other", "switchback-store 1 -1 0", "")
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "15s")
    void fuzz(byte[] bytes) throws IOException {
        anyBytesSurviveARewriteOrAreRefusedByName(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyBytesSurviveARewriteOrAreRefusedByName(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("manifest"), bytes);
        Manifest manifest;
        try {
            manifest = Manifest.read(folder).orElseThrow();
        } catch (InputException refused) {
            assertThat(refused).hasMessageStartingWith(file + ":");
            return;
        }
        manifest.write(folder);
        assertThat(Manifest.read(folder)).contains(manifest);
    }
}
