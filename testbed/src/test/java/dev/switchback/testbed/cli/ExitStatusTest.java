package dev.switchback.testbed.cli;

import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.testing.Needs;
import dev.switchback.testing.Promises;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The exit statuses that scripts rely on. */
class ExitStatusTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> everyCommandExitsAsPromised() throws IOException {
        Files.writeString(folder.resolve("ring.csv"), "source,target\nA,B\nB,C\nC,D\nD,A\nA,C\n");
        Files.writeString(folder.resolve("tiny.json"), "{\"max_ilm\": 1}");
        Files.writeString(folder.resolve("broken.json"), "{\"format\": ");
        Files.copy(Needs.checkout().resolve("examples/router/lsr.conf"), folder.resolve("lsr.conf"));
        Captures.write(folder.resolve("empty.pcap"), List.of());
        Captures.write(folder.resolve("one.pcap"), List.of(new CapturedFrame(0, new byte[60])));
        return Files.readAllLines(Promises.file("exit-statuses.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> DynamicTest.dynamicTest(line, () -> run(line.split(" "))));
    }

    private void run(String[] words) {
        Cli.run(Stream.of(words)
                        .skip(1)
                        .map(word -> word.replace("DIR/", folder + "/"))
                        .toArray())
                .expect(Integer.parseInt(words[0]));
    }
}
