package dev.switchback.testbed.cli;

import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JSON keys that scripts rely on. A command that needs a peer or root checks its keys in its own test. */
class ContractTest {
    private static final Path NETWORK = Needs.checkout().resolve("examples/spreadsheet/links.csv");

    @TempDir
    Path folder;

    @Test
    void noJsonKeyIsGone() throws IOException {
        Path ring = Files.writeString(folder.resolve("ring.csv"), "source,target\nA,B\nB,C\nC,D\nD,A\nA,C\n");
        Path plan = folder.resolve("plan.json");
        for (Scheme scheme : Schemes.all()) {
            Cli.run("plan", ring, "--scheme", scheme.name(), "-o", plan, "--json")
                    .expect(0)
                    .keepsKeysOf("plan --scheme " + scheme.name());
        }
        Cli.run("plan", ring, "--scheme", "facility", "-o", plan).expect(0);
        Path device = Files.writeString(folder.resolve("device.json"), "{\"max_ilm\": 1}");
        Cli.run("verify", plan, "--failures", "links:2", "--device", device, "--json")
                .expect(1)
                .keepsKeysOf("verify");
        run("inspect", NETWORK);
        run("emulate", plan, "--fail", "A:B@20ms", "--repair", "A:B@100ms");
        run("trace", plan, "A", "B", "--fail", "A:B");
        run("sweep", plan, "-o", folder.resolve("sweep"));
        run("compare", ring, "--schemes", "lfa");
        run("admit", ring, "--scheme", "backtracking", "--requests", 100);
        Path offers = Files.writeString(folder.resolve("offers.csv"), "source,target,capacity\nB,D,1G\n");
        run("bypass select", ring, "--offers", offers);
        Path empty = Captures.write(folder.resolve("empty.pcap"), List.of());
        Path extra = Captures.write(folder.resolve("extra.pcap"), List.of(new CapturedFrame(0, new byte[60])));
        Cli.run(
                        "forward",
                        "--config",
                        plan,
                        "--node=A",
                        "--in=host=" + empty,
                        "--expect=host=" + extra,
                        "-o",
                        folder.resolve("out"),
                        "--json")
                .expect(1)
                .keepsKeysOf("forward");

        Cli.run("demo", "--flows", 1, "--report", folder.resolve("demo.html"), "--json")
                .expect(0)
                .keepsKeysOf("emulate");
    }

    private static void run(String command, Object... args) throws IOException {
        Cli.run(Stream.of(Stream.of(command.split(" ")), Stream.of(args), Stream.of("--json"))
                        .flatMap(part -> part)
                        .toArray())
                .expect(0)
                .keepsKeysOf(command);
    }
}
