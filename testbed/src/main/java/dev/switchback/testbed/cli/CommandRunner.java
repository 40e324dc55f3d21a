package dev.switchback.testbed.cli;

import dev.switchback.control.internal.io.PendingFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.internal.SolverException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Runs a command line, and turns what it throws into a message and an exit status. */
public final class CommandRunner {
    private final PrintWriter out;
    private final PrintWriter err;
    private final Function<Throwable, OptionalInt> statuses;

    /** {@code statuses} knows the program's own exceptions whose message says all. */
    public CommandRunner(PrintWriter out, PrintWriter err, Function<Throwable, OptionalInt> statuses) {
        this.out = out;
        this.err = err;
        this.statuses = statuses;
    }

    /** A whole command line, such as {@link Main#run}. It returns the exit status. */
    public interface Program {
        int run(PrintWriter out, PrintWriter err, String... args);
    }

    /** Runs a program on the standard streams, in UTF-8 and the root locale, and exits with its status. */
    public static void runAndExit(Program program, String... args) {
        // Libraries, JMH among them, print numbers in the default locale.
        Locale.setDefault(Locale.ROOT);
        Runtime.getRuntime().addShutdownHook(new Thread(PendingFile::abandonAll));
        System.exit(program.run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    /** Builds the commands, which may fail too, and returns the status of the one that the arguments name. */
    public int run(Supplier<CommandLine> commands, String... args) {
        Heartbeat heartbeat = new Heartbeat(err, System.nanoTime());
        try {
            int status = commands.get()
                    .setOut(heartbeat.watch(out))
                    .setErr(heartbeat.watch(err))
                    .setExecutionStrategy(parsed -> execute(parsed, heartbeat))
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setParameterExceptionHandler((e, unused) -> usageError(e))
                    .setExecutionExceptionHandler((e, command, unused) -> report(e))
                    .execute(args);
            // A pipe that was closed early is no fault, but a file that was cut short is.
            if (out.checkError() && Files.isRegularFile(Path.of("/dev/stdout"))) {
                throw new InputException("the standard output cannot be written", "Check its disk's free space");
            }
            return status;
        } catch (RuntimeException | Error e) {
            return report(e);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int execute(ParseResult parsed, Heartbeat heartbeat) {
        List<CommandLine> path = parsed.asCommandLineList();
        CommandSpec command = path.get(path.size() - 1).getCommandSpec();
        for (CommandSpec mixin : command.mixins().values()) {
            if (mixin.userObject() instanceof Output output) {
                output.stopHeartbeat = heartbeat::stop;
            }
        }
        heartbeat.start(command.qualifiedName());
        try {
            return new CommandLine.RunLast().execute(parsed);
        } finally {
            heartbeat.stop();
        }
    }

    private int usageError(ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        err.println("switchback: " + e.getMessage());
        String hint = "";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            hint = "Did you mean " + unmatched.getSuggestions().get(0) + "? ";
        }
        err.println(hint + "See '" + command.qualifiedName() + " --help'.");
        return Subcommand.BAD_INPUT;
    }

    private int report(Throwable thrown) {
        for (Throwable reason : reasons(thrown).toList()) {
            OptionalInt status = reason instanceof InputException || reason instanceof InvalidPathException
                    ? OptionalInt.of(Subcommand.BAD_INPUT)
                    : reason instanceof SolverException ? OptionalInt.of(Subcommand.OUR_FAULT) : statuses.apply(reason);
            if (status.isPresent()) {
                err.println("switchback: " + reason.getMessage());
                return status.getAsInt();
            }
            if (reason instanceof OutOfMemoryError) {
                err.println("switchback: out of memory, with a heap of "
                        + (Runtime.getRuntime().maxMemory() >> 20)
                        + " MiB. Give it more, as in SWITCHBACK_JAVA_OPTS=-Xmx8g, or use a smaller input.");
                return Subcommand.BAD_INPUT;
            }
        }
        err.print("switchback: internal error: ");
        thrown.printStackTrace(err);
        return Subcommand.OUR_FAULT;
    }

    /** JMH hands back what a fork threw as a suppressed exception of a cause. */
    private static Stream<Throwable> reasons(Throwable thrown) {
        Stream<Throwable> inner =
                Stream.concat(Stream.ofNullable(thrown.getCause()), Stream.of(thrown.getSuppressed()));
        return Stream.concat(Stream.of(thrown), inner.flatMap(CommandRunner::reasons));
    }
}
