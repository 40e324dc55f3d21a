package dev.switchback.bench.cli;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.plan.InputException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.Comparator;
import java.util.Locale;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.ProfilersFailedException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** The entry point of {@code switchback bench}: a subcommand if the first argument names one, and otherwise JMH. */
public final class BenchMain {
    private BenchMain() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        // JMH prints numbers in the default locale.
        Locale.setDefault(Locale.ROOT);
        System.exit(run(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine root = new CommandLine(new SuitesCommand());
        String first = args.length == 0 ? "" : args[0];
        ServiceLoader.load(BenchCommand.class).stream()
                .map(provider -> new CommandLine(provider.get()))
                .filter(command -> first.equals("--help") || first.equals(command.getCommandName()))
                .sorted(Comparator.comparing(CommandLine::getCommandName))
                .forEach(root::addSubcommand);
        try {
            return root.setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setParameterExceptionHandler((e, unused) -> misused(e, err))
                    .setExecutionExceptionHandler((e, command, unused) -> failed(e, err))
                    .execute(args);
        } catch (LinkageError | VirtualMachineError e) {
            return failed(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int misused(ParameterException e, PrintWriter err) {
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        err.println("switchback: " + e.getMessage() + "\nSee '" + command + " --help'.");
        return BenchCommand.BAD_INPUT;
    }

    /** What a fork threw comes back from JMH as a suppressed exception of a cause. */
    private static int failed(Throwable thrown, PrintWriter err) {
        for (Throwable reason : reasons(thrown).toList()) {
            String message = String.valueOf(reason.getMessage());
            boolean badInput = reason instanceof InputException
                    || reason instanceof InvalidPathException
                    || reason instanceof ProfilersFailedException
                    || message.contains("JMH lock");
            if (badInput || reason instanceof WorkNotDone) {
                err.println("switchback: " + message);
                return badInput ? BenchCommand.BAD_INPUT : BenchCommand.FAULT_FOUND;
            }
        }
        err.print("switchback: internal error: ");
        thrown.printStackTrace(err);
        return BenchCommand.OUR_FAULT;
    }

    private static Stream<Throwable> reasons(Throwable thrown) {
        Stream<Throwable> inner =
                Stream.concat(Stream.ofNullable(thrown.getCause()), Stream.of(thrown.getSuppressed()));
        return Stream.concat(Stream.of(thrown), inner.flatMap(BenchMain::reasons));
    }
}
