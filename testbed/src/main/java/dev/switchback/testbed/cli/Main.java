package dev.switchback.testbed.cli;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.lp.internal.SolverException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** The entry point: finds the commands, runs one, and turns what it throws into a message and an exit status. */
@Command(
        name = "switchback",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        sortOptions = false,
        usageHelpAutoWidth = true,
        usageHelpWidth = 100)
public final class Main {
    private Main() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
        PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
        System.exit(run(out, err, args));
    }

    /** Runs a command and returns its status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        try {
            if (args.length == 0) {
                commandLine().usage(err);
                return Subcommand.BAD_INPUT;
            }
            Plugins.load(args);
            return commandLine(args).setOut(out).setErr(err).execute(args);
        } catch (RuntimeException | LinkageError | ServiceConfigurationError | VirtualMachineError e) {
            return report(e, err);
        } finally {
            Thread.currentThread().setContextClassLoader(loader);
            out.flush();
            err.flush();
        }
    }

    /** Builds only the command that the first argument names, if it names one, since each costs start-up time. */
    static CommandLine commandLine(String... args) {
        CommandLine root = new CommandLine(new Main());
        Map<String, ServiceLoader.Provider<Subcommand>> commands = new TreeMap<>();
        ServiceLoader.load(Subcommand.class).stream()
                .forEach(provider -> commands.put(
                        provider.type().getAnnotation(Command.class).name(), provider));
        if (args.length > 0 && commands.containsKey(args[0])) {
            commands.keySet().retainAll(Set.of(args[0]));
        }
        commands.values().forEach(provider -> root.addSubcommand(provider.get()));
        root.getCommandSpec()
                .usageMessage()
                .description("An MPLS fast-reroute data plane, with its planner, testbed and benchmarks.")
                .footer(
                        "%nExamples:",
                        "  switchback demo",
                        "  switchback plan network.csv --scheme ti-lfa -o plan.json",
                        "  switchback sweep plan.json --max-outage 50ms -o results",
                        "  switchback bench --help");
        return root.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, unused) -> usageError(e))
                .setExecutionExceptionHandler((e, command, unused) -> report(e, command.getErr()));
    }

    private static int usageError(ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        PrintWriter err = e.getCommandLine().getErr();
        err.println("switchback: " + e.getMessage());
        String hint = "";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            hint = "Did you mean " + unmatched.getSuggestions().get(0) + "? ";
        }
        err.println(hint + "See '" + command.qualifiedName() + " --help'.");
        return Subcommand.BAD_INPUT;
    }

    private static int report(Throwable thrown, PrintWriter err) {
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException || cause instanceof InvalidPathException) {
                err.println("switchback: " + cause.getMessage());
                return Subcommand.BAD_INPUT;
            }
            if (cause instanceof SolverException) {
                err.println("switchback: " + cause.getMessage());
                return Subcommand.OUR_FAULT;
            }
            if (cause instanceof OutOfMemoryError) {
                err.println("switchback: out of memory, with a heap of "
                        + (Runtime.getRuntime().maxMemory() >> 20)
                        + " MiB. Give it more, as in SWITCHBACK_JAVA_OPTS=-Xmx8g, or use a smaller input.");
                return Subcommand.OUR_FAULT;
            }
        }
        err.println("switchback: internal error: " + thrown);
        thrown.printStackTrace(err);
        return Subcommand.OUR_FAULT;
    }

    /** The version in the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Main.class.getPackage().getImplementationVersion();
            return new String[] {"switchback " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
