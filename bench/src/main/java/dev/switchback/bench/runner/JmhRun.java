package dev.switchback.bench.runner;

import dev.switchback.bench.compare.BenchPlatform;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.compare.ResultFile;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarFile;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.BenchmarkListEntry;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One run of JMH. Unlike JMH's own launcher it stops at the first failure, always has the gc profiler on, records the
 * CPU and every event of a failover, and refuses a parameter that no chosen suite has.
 */
public final class JmhRun {
    private static final String OWN_WORKLOAD = "OwnWorkload";
    private static final String OWN_FAILOVER = "OwnFailover";

    private final List<String> arguments;
    private final CommandLineOptions given;

    /** Parses JMH's options. */
    public JmhRun(List<String> arguments) {
        this.arguments = List.copyOf(arguments);
        try {
            given = new CommandLineOptions(arguments.toArray(String[]::new));
        } catch (CommandLineOptionException e) {
            throw new InputException(
                    String.valueOf(e.getMessage()).strip(), "See 'switchback bench -h' for JMH's options");
        }
    }

    /** Puts a jar on the class path of the forks to come. */
    public static void addPlugin(Path jar) {
        try {
            new JarFile(jar.toFile()).close();
        } catch (IOException e) {
            throw TextFiles.unreadable(jar, e);
        }
        String key = "java.class.path";
        System.setProperty(key, System.getProperty(key) + File.pathSeparator + jar.toAbsolutePath());
    }

    /** Whether the options ask for a list of the benchmarks instead of a run. */
    public boolean lists() {
        return given.shouldList() || given.shouldListWithParams();
    }

    /** The chosen benchmarks by name, each with its parameters' defaults. */
    public SortedMap<String, Map<String, String[]>> benchmarks() {
        SortedMap<String, Map<String, String[]>> found = new TreeMap<>();
        chosen().forEach(entry ->
                found.put(entry.getUsername(), new TreeMap<>(entry.getParams().orElse(Map.of()))));
        return found;
    }

    private Set<BenchmarkListEntry> chosen() {
        OutputFormat silent = OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT);
        Set<BenchmarkListEntry> found;
        try {
            found = BenchmarkList.defaultList().find(silent, given.getIncludes(), given.getExcludes());
        } catch (PatternSyntaxException e) {
            throw new InputException(Spelling.quote(e.getPattern()) + " is no regular expression", "Name a suite");
        }
        if (found.isEmpty()) {
            throw new InputException(
                    "no benchmark matches " + Spelling.quote(String.join(" ", given.getIncludes())),
                    "List them with 'switchback bench -l'");
        }
        return found;
    }

    /** Prints JMH's help, or its profilers or formats, if the options ask for one of them. */
    public boolean showsHelp() throws IOException {
        if (given.shouldHelp()) {
            given.showHelp();
        } else if (given.shouldListProfilers()) {
            given.listProfilers();
        } else if (given.shouldListResultFormats()) {
            given.listResultFormats();
        } else {
            return false;
        }
        return true;
    }

    /**
     * Runs the benchmarks, with JMH's own report going to the log.
     *
     * @param histogramLog where to write the events that the suites recorded, if anywhere
     */
    public List<Measurement> run(PrintWriter log, @Nullable Path histogramLog) throws IOException, RunnerException {
        checkParameters();
        checkModes();
        Options options = options();
        OutputFormat format = OutputFormatFactory.createFormatInstance(
                new PrintStream(new JmhLog(log), true, StandardCharsets.UTF_8),
                given.verbosity().orElse(VerboseMode.NORMAL));
        Collection<RunResult> results =
                (given.getOutput().hasValue() ? new Runner(options) : new Runner(options, format)).run();
        if (results.isEmpty()) {
            throw new WorkNotDone("No benchmark gave a result.");
        }
        if (histogramLog != null && !HistogramLog.write(results, histogramLog)) {
            log.println("warning: " + histogramLog
                    + " was not written, since only Failover and OwnFailover record events.");
        }
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        ResultFormatFactory.getInstance(ResultFormatType.JSON, new PrintStream(json, true, StandardCharsets.UTF_8))
                .writeOut(results);
        return ResultFile.parse(json.toString(StandardCharsets.UTF_8));
    }

    private void checkParameters() {
        Set<String> known = new TreeSet<>();
        benchmarks().values().forEach(params -> known.addAll(params.keySet()));
        for (int i = 1; i < arguments.size(); i++) {
            String name = arguments.get(i).split("=", -1)[0];
            if (arguments.get(i - 1).equals("-p") && !known.contains(name)) {
                throw new InputException(
                        "no chosen benchmark has the parameter " + Spelling.quote(name),
                        "Choose from " + String.join(", ", known));
            }
        }
    }

    /** JMH divides a sample by the invocation's operations in whole nanoseconds, and one packet takes only a few. */
    private void checkModes() {
        if (!given.getBenchModes().contains(Mode.SampleTime)
                && !given.getBenchModes().contains(Mode.All)) {
            return;
        }
        for (BenchmarkListEntry entry : chosen()) {
            int operations = given.getOperationsPerInvocation()
                    .orElse(entry.getOperationsPerInvocation().orElse(1));
            if (operations > 1) {
                throw new InputException(
                        entry.getUsername() + " times " + operations + " operations at once, so -bm sample would show"
                                + " no single one, and would cut their mean to whole nanoseconds",
                        "Use -bm avgt or thrpt; Failover and OwnFailover give distributions");
            }
        }
    }

    private Options options() {
        List<String> flags =
                new ArrayList<>(ManagementFactory.getRuntimeMXBean().getInputArguments());
        // JMH would let -jvmArgs replace the flags that the engine needs.
        flags.addAll(given.getJvmArgs().orElse(List.of()));
        flags.add(BenchPlatform.cpuFlag());
        ChainedOptionsBuilder options = new OptionsBuilder()
                .parent(given)
                .addProfiler(ForegroundAllocation.class)
                .addProfiler(EventRecorder.class)
                .jvmArgs(flags.toArray(String[]::new))
                .shouldFailOnError(given.shouldFailOnError().orElse(true));
        if (given.getProfilers().stream()
                .noneMatch(profiler -> profiler.getKlass().matches("gc|.*GCProfiler"))) {
            options.addProfiler(GCProfiler.class);
        }
        if (!isAskedFor(OWN_WORKLOAD, "config")) {
            options.exclude(OWN_WORKLOAD);
        }
        if (!isAskedFor(OWN_FAILOVER, "fail")) {
            options.exclude(OWN_FAILOVER);
        }
        if (given.getResult().hasValue()) {
            checkWritable(Path.of(given.getResult().get()));
            options.resultFormat(given.getResultFormat().orElse(ResultFormatType.JSON));
        }
        return options.build();
    }

    /** A suite that needs the user's files runs if it is named, if its parameter is given, or if no built-in one is chosen. */
    private boolean isAskedFor(String suite, String parameter) {
        Set<String> names = benchmarks().keySet();
        return given.getParameter(parameter).hasValue()
                || given.getIncludes().stream().anyMatch(pattern -> pattern.contains(suite))
                || names.stream().allMatch(name -> name.contains(suite))
                || (suite.equals(OWN_WORKLOAD) && names.stream().allMatch(name -> name.contains(".Own")));
    }

    private static void checkWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isWritable(Files.exists(file) ? file : folder) || Files.isDirectory(file)) {
            throw new InputException(file, 0, "cannot be written", "Name a file in a folder that exists");
        }
    }
}
