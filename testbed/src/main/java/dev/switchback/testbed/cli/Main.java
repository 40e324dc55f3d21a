package dev.switchback.testbed.cli;

import java.io.PrintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point: finds the commands, and runs one. */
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
        CommandRunner.runAndExit(Main::run, args);
    }

    /** Runs a command and returns its status. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        if (args.length == 0) {
            commandLine().usage(err);
            err.flush();
            return Subcommand.BAD_INPUT;
        }
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        try {
            return new CommandRunner(out, err, thrown -> OptionalInt.empty())
                    .run(
                            () -> {
                                PluginOptions.load(args);
                                return commandLine(args);
                            },
                            args);
        } finally {
            Thread.currentThread().setContextClassLoader(loader);
        }
    }

    /** Builds only the command that the first argument names, if it names one, since each costs start-up time. */
    public static CommandLine commandLine(String... args) {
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
                        "  bench       Run the JMH suites, gate a regression, or race the peers.",
                        "%nExamples:",
                        "  switchback demo",
                        "  switchback plan network.csv --scheme ti-lfa -o plan.json",
                        "  switchback sweep plan.json --max-outage 50ms -o results",
                        "  switchback bench --help");
        return root;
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
