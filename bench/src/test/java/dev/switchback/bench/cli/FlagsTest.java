package dev.switchback.bench.cli;

import dev.switchback.testbed.cli.Main;
import dev.switchback.testing.Promises;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The commands and flags that scripts rely on. Only this module sees both command lines. */
class FlagsTest {
    @Test
    void noFlagIsGone() throws IOException {
        Promises.check(
                "flags.txt",
                Stream.of(Main.commandLine(), BenchMain.commandLine(name -> true))
                        .flatMap(FlagsTest::flags)
                        .toList());
    }

    private static Stream<String> flags(CommandLine line) {
        CommandSpec command = line.getCommandSpec();
        Stream<String> own = command.options().stream()
                .filter(option -> !option.inherited() && !command.usageMessage().hidden())
                .flatMap(option -> Stream.of(option.names())
                        .map(name -> command.qualifiedName() + " " + name
                                + (option.arity().max() > 0 ? " VALUE" : "")));
        return Stream.concat(own, command.subcommands().values().stream().flatMap(FlagsTest::flags));
    }
}
