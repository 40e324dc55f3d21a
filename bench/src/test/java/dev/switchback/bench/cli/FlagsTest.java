package dev.switchback.bench.cli;

import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.testbed.cli.Main;
import dev.switchback.testing.Promises;
import java.io.IOException;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The commands, flags and defaults that scripts rely on. Only this module sees both command lines. */
class FlagsTest {
    private static final Set<String> UNSET =
            Set.of("", "false", "[]", "{}", "0", "0.0", "-1", "" + Integer.MAX_VALUE, "" + Long.MAX_VALUE);

    @Test
    void noFlagIsGone() throws IOException {
        Promises.check(
                "flags.txt",
                options()
                        .flatMap(option -> Stream.of(option.names())
                                .map(name -> option.command().qualifiedName() + " " + name
                                        + (option.arity().max() > 0 ? " VALUE" : "")))
                        .toList());
    }

    @Test
    void noDefaultHasChanged() throws IOException {
        Promises.check(
                "flag-defaults.txt",
                options()
                        // Its default is the machine's number of cores.
                        .filter(option -> !option.longestName().equals("--jobs"))
                        .flatMap(option -> defaultOf(option)
                                .map(value ->
                                        option.command().qualifiedName() + " " + option.longestName() + " = " + value))
                        .toList());
    }

    /** Empty for an option that is off or unset unless it is given. */
    private static Stream<String> defaultOf(OptionSpec option) {
        Object value = option.defaultValue() != null ? option.defaultValue() : option.initialValue();
        return Stream.ofNullable(value)
                .map(each ->
                        each instanceof BfdTimers bfd ? bfd.transmitNs() + " x " + bfd.multiplier() : each.toString())
                .filter(text -> !UNSET.contains(text));
    }

    private static Stream<OptionSpec> options() {
        return Stream.of(Main.commandLine(), BenchMain.commandLine(name -> true))
                .flatMap(FlagsTest::options);
    }

    private static Stream<OptionSpec> options(CommandLine line) {
        CommandSpec command = line.getCommandSpec();
        Stream<OptionSpec> own = command.options().stream()
                .filter(option -> !option.inherited() && !command.usageMessage().hidden());
        return Stream.concat(own, command.subcommands().values().stream().flatMap(FlagsTest::options));
    }
}
