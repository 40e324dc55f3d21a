package dev.switchback.testbed.cli;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Builds command lines that repeat a run, from the options that a command was given. Their paths are absolute. */
final class ReplayCommands {
    private static final String LAUNCHER = "switchback.launcher";
    private static final Set<String> FILES =
            Set.of("--plugin", "--events", "--device", "--output", "--demands", "--risks", "--failures");

    private ReplayCommands() {}

    /** A command for people: the launcher, the name, the plan if there is one, and the options that pass the filter. */
    static List<String> words(String name, List<String> arguments, CommandSpec given, Predicate<String> keeps) {
        List<String> words = new ArrayList<>(List.of(System.getProperty(LAUNCHER, "switchback"), name));
        words.addAll(arguments);
        for (OptionSpec option : given.commandLine().getParseResult().matchedOptionsSet()) {
            String flag = option.longestName();
            if (keeps.test(flag) && option.arity().max() == 0) {
                words.add(flag);
            } else if (keeps.test(flag)) {
                option.originalStringValues()
                        .forEach(value ->
                                words.add(flag + "=" + (FILES.contains(flag) ? anchored(flag, value) : value)));
            }
        }
        // The worst case may have been on by default, which it is not for a plain emulate.
        boolean byDefault = given.commandLine().getParseResult().hasMatchedOption("--max-outage")
                || Set.of("sweep", "compare").contains(given.name());
        if (name.equals("emulate") && byDefault && !words.contains("--worst-case") && !words.contains("--no-worst-case")) {
            words.add("--worst-case");
        }
        return words;
    }

    /** Those words as another machine can run them, even if this JVM was not started by the launcher. */
    static List<String> runnable(List<String> words) {
        if (System.getProperty(LAUNCHER) != null) {
            return words;
        }
        List<String> java = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        java.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        java.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        java.addAll(words.subList(1, words.size()));
        return java;
    }

    /** Whether an option goes into an emulation's settings. */
    static Predicate<String> settings() {
        CommandSpec settings = CommandSpec.forAnnotatedObject(new EmulationOptions());
        return flag -> flag.equals("--seed") || settings.findOption(flag) != null;
    }

    static String absolute(Path file) {
        return file.toAbsolutePath().toString();
    }

    private static String anchored(String flag, String value) {
        if (flag.equals("--failures") && !Files.isRegularFile(Path.of(value))) {
            return value;
        }
        int file = flag.equals("--device") && !Files.exists(Path.of(value)) ? value.indexOf('=') + 1 : 0;
        return value.substring(0, file) + absolute(Path.of(value.substring(file)));
    }
}
