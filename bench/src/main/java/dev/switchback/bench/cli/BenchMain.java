package dev.switchback.bench.cli;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.testbed.cli.CommandRunner;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.function.Predicate;
import org.openjdk.jmh.runner.ProfilersFailedException;
import picocli.CommandLine;

/** The entry point of {@code switchback bench}: a subcommand if the first argument names one, and otherwise JMH. */
public final class BenchMain {
    private BenchMain() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        CommandRunner.runAndExit(BenchMain::run, args);
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        String first = args.length == 0 ? "" : args[0];
        return new CommandRunner(out, err, BenchMain::status)
                .run(() -> commandLine(name -> first.equals("--help") || first.equals(name)), args);
    }

    /** Only the commands that are asked for, since any other word may name a suite or be a parameter's value. */
    static CommandLine commandLine(Predicate<String> wanted) {
        CommandLine root = new CommandLine(new SuitesCommand());
        ServiceLoader.load(BenchCommand.class).stream()
                .map(provider -> new CommandLine(provider.get()))
                .filter(command -> wanted.test(command.getCommandName()))
                .sorted(Comparator.comparing(CommandLine::getCommandName))
                .forEach(root::addSubcommand);
        return root;
    }

    private static OptionalInt status(Throwable reason) {
        if (reason instanceof ProfilersFailedException
                || String.valueOf(reason.getMessage()).contains("JMH lock")) {
            return OptionalInt.of(BenchCommand.BAD_INPUT);
        }
        return reason instanceof WorkNotDone ? OptionalInt.of(BenchCommand.FAULT_FOUND) : OptionalInt.empty();
    }
}
