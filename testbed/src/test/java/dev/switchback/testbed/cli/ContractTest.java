package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testing.Needs;
import dev.switchback.testing.Promises;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Model.CommandSpec;

/** The commands, flags, schemes and JSON keys that scripts rely on. */
class ContractTest {
    private static final Path NETWORK = Needs.checkout().resolve("examples/spreadsheet/links.csv");

    /** Objects whose keys are data, such as the reasons for drops. */
    private static final Set<String> TALLIES = Set.of("dropped", "rejections", "vpn_unguaranteed_scenarios");

    @TempDir
    Path folder;

    private final Set<String> keys = new TreeSet<>();

    @Test
    void noFlagIsGone() throws IOException {
        Promises.check("flags.txt", flags(Main.commandLine().getCommandSpec()).toList());
    }

    @Test
    void noJsonKeyIsGone() throws IOException {
        Path ring = Files.writeString(folder.resolve("ring.csv"), "source,target\nA,B\nB,C\nC,D\nD,A\nA,C\n");
        Path plan = folder.resolve("plan.json");
        for (Scheme scheme : Schemes.all()) {
            collect(
                    "plan --scheme " + scheme.name(),
                    Cli.run("plan", ring, "--scheme", scheme.name(), "-o", plan, "--json")
                            .expect(0)
                            .json());
        }
        Cli.run("plan", ring, "--scheme", "facility", "-o", plan).expect(0);
        Path device = Files.writeString(folder.resolve("device.json"), "{\"max_ilm\": 1}");
        collect(
                "verify",
                Cli.run("verify", plan, "--failures", "links:2", "--device", device, "--json")
                        .expect(1)
                        .json());
        run("inspect", NETWORK);
        run("emulate", plan, "--fail", "A:B@20ms", "--repair", "A:B@100ms");
        run("trace", plan, "A", "B", "--fail", "A:B");
        run("sweep", plan, "-o", folder.resolve("sweep"));
        run("compare", ring, "--schemes", "lfa");
        run("admit", ring, "--scheme", "backtracking", "--requests", 100);
        Path offers = Files.writeString(folder.resolve("offers.csv"), "source,target,capacity\nB,D,1G\n");
        collect(
                "bypass select",
                Cli.run("bypass", "select", ring, "--offers", offers, "--json")
                        .expect(0)
                        .json());
        Path empty = Files.write(
                folder.resolve("empty.pcap"),
                HexFormat.of().parseHex("d4c3b2a1020004000000000000000000ffff000001000000"));
        run("forward", "--config", plan, "--node", "A", "--in", "host=" + empty, "--out", folder.resolve("out"));

        Promises.check("json-keys.txt", keys);
    }

    private void run(String command, Object... args) {
        collect(
                command,
                Cli.run(Stream.of(Stream.of(command), Stream.of(args), Stream.of("--json"))
                                .flatMap(part -> part)
                                .toArray())
                        .expect(0)
                        .json());
    }

    private void collect(String path, JsonNode value) {
        if (value.isArray()) {
            value.forEach(item -> collect(path + "[]", item));
        }
        value.properties().forEach(entry -> {
            String key = path + " ." + entry.getKey();
            keys.add(key);
            if (!TALLIES.contains(entry.getKey())) {
                collect(key, entry.getValue());
            }
        });
    }

    private static Stream<String> flags(CommandSpec command) {
        Stream<String> own = command.options().stream()
                .filter(option -> !option.inherited())
                .flatMap(option -> Stream.of(option.names())
                        .map(name -> command.qualifiedName() + " " + name
                                + (option.arity().max() > 0 ? " VALUE" : "")));
        return Stream.concat(own, command.subcommands().values().stream().flatMap(sub -> flags(sub.getCommandSpec())));
    }
}
