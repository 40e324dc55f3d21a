package dev.switchback.testbed.cli;

import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Builds command lines that repeat a run, from the options that a command was given. */
final class ReplayCommands {
    private static final String LAUNCHER = "switchback.launcher";
    private static final String PROGRAM = "switchback";
    private static final Set<String> TARGETS = Set.of("--max-outage", "--max-utilization", "--strict");
    private static final Set<String> OUTPUTS = Set.of("--output", "--report", "--junit");

    private final CommandSpec given;
    private final String launcher;
    private final Function<Path, Path> naming;

    private ReplayCommands(CommandSpec given, String launcher, Function<Path, Path> naming) {
        this.given = given;
        this.launcher = launcher;
        this.naming = naming;
    }

    /** For the user, in the folder where they are: files are named as they were typed. */
    static ReplayCommands asTyped(CommandSpec given) {
        Path launcher = Path.of(System.getProperty(LAUNCHER, PROGRAM));
        boolean below = launcher.isAbsolute() && launcher.startsWith(here());
        return new ReplayCommands(
                given, below ? "./" + here().relativize(launcher) : launcher.toString(), file -> file);
    }

    /** For a job that may start in any folder. */
    static ReplayCommands absolute(CommandSpec given) {
        return new ReplayCommands(given, System.getProperty(LAUNCHER, PROGRAM), Path::toAbsolutePath);
    }

    /**
     * For somebody who is sent the files, and is to learn nothing of this machine. If all of the files lie within the
     * current folder, they are named from there. Otherwise each goes by as little of its path's end as tells it apart.
     */
    static ReplayCommands portable(CommandSpec given, Path mainFile) {
        List<Path> files = Stream.concat(
                        Stream.of(mainFile),
                        given.commandLine().getParseResult().matchedOptionsSet().stream()
                                .filter(option -> !OUTPUTS.contains(option.longestName()))
                                .flatMap(option -> option.originalStringValues().stream()
                                        .flatMap(value -> fileIn(option, value).stream())))
                .map(ReplayCommands::whole)
                .toList();
        boolean within = files.stream().allMatch(file -> file.startsWith(here()));
        return new ReplayCommands(
                given, PROGRAM, file -> within ? here().relativize(whole(file)) : shortest(whole(file), files));
    }

    private static Path shortest(Path file, List<Path> all) {
        int first = file.getNameCount() - 1;
        while (first > 0 && isAmbiguous(file.subpath(first, file.getNameCount()), file, all)) {
            first--;
        }
        return file.subpath(first, file.getNameCount());
    }

    private static boolean isAmbiguous(Path end, Path file, List<Path> all) {
        return all.stream().anyMatch(other -> !other.equals(file) && other.endsWith(end));
    }

    /** The launcher, the command's name, its arguments, and the given options that pass the filter. */
    List<String> words(String name, List<String> arguments, Predicate<String> keeps) {
        List<String> words = new ArrayList<>(List.of(launcher, name));
        words.addAll(arguments);
        for (OptionSpec option : given.commandLine().getParseResult().matchedOptionsSet()) {
            String flag = option.longestName();
            if (keeps.test(flag)) {
                option.originalStringValues().forEach(value -> words.add(word(option, value)));
            }
        }
        return words;
    }

    /** An {@code emulate} or {@code demo} command with the given settings and targets, and no faults. */
    List<String> emulation(String name, String argument) {
        CommandSpec settings = CommandSpec.forAnnotatedObject(new EmulationOptions());
        List<String> words = words(
                name,
                List.of(argument),
                flag -> flag.equals("--seed") || TARGETS.contains(flag) || settings.findOption(flag) != null);
        // These run the worst case by default, which a plain emulate does not.
        if (Set.of("sweep", "compare").contains(given.name())
                && !words.contains("--worst-case")
                && !words.contains("--no-worst-case")) {
            words.add("--worst-case");
        }
        return words;
    }

    /** A file as an argument, which is never taken for an option or for a file of arguments. */
    String file(Path file) {
        String name = naming.apply(file).toString();
        return name.startsWith("-") || name.startsWith("@") ? "./" + name : name;
    }

    private String word(OptionSpec option, String value) {
        if (option.arity().max() == 0) {
            return option.longestName();
        }
        return option.longestName() + "="
                + fileIn(option, value)
                        .map(file -> value.substring(0, fileStart(option, value)) + file(file))
                        .orElse(value);
    }

    /** The file that an option's value names, if it does. */
    private static Optional<Path> fileIn(OptionSpec option, String value) {
        boolean always =
                option.type() == Path.class || List.of(option.auxiliaryTypes()).contains(Path.class);
        try {
            Path file = Path.of(value.substring(fileStart(option, value)));
            boolean may = option.paramLabel().contains("FILE") || value.contains("/");
            return always || (may && Files.isRegularFile(file)) ? Optional.of(file) : Optional.empty();
        } catch (InvalidPathException notAFile) {
            return Optional.empty();
        }
    }

    /** A device's file may follow a router's name. */
    private static int fileStart(OptionSpec option, String value) {
        return option.paramLabel().endsWith("=]FILE") && !Files.exists(Path.of(value)) ? value.indexOf('=') + 1 : 0;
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

    private static Path here() {
        return Path.of("").toAbsolutePath();
    }

    private static Path whole(Path file) {
        return file.toAbsolutePath().normalize();
    }
}
