package dev.switchback.bench.compare;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a result was measured on. Results of different platforms say nothing about the code.
 *
 * @param cpu the processor, or null in a file that JMH wrote without our launcher
 */
public record BenchPlatform(String jdk, @Nullable String cpu, List<String> flags) {
    private static final String CPU_FLAG = "-Dswitchback.cpu=";
    private static final String LAUNCHER_FLAG = "-Dswitchback.launcher=";

    /** Sorts a fork's arguments into the processor and the flags that can change its speed. */
    static BenchPlatform of(String jdk, List<String> jvmArgs) {
        String cpu = jvmArgs.stream()
                .filter(flag -> flag.startsWith(CPU_FLAG))
                .map(flag -> flag.substring(CPU_FLAG.length()))
                .findFirst()
                .orElse(null);
        List<String> flags = jvmArgs.stream()
                .filter(flag -> !flag.startsWith(CPU_FLAG) && !flag.startsWith(LAUNCHER_FLAG))
                .distinct()
                .sorted()
                .toList();
        return new BenchPlatform(jdk, cpu, flags);
    }

    /** JMH records no processor, but it does record a fork's arguments, so we pass the processor as one. */
    public static String cpuFlag() {
        return CPU_FLAG + thisCpu();
    }

    /** The model of this machine's processor and the number of its cores. */
    public static String thisCpu() {
        Map<String, String> facts = new HashMap<>();
        try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
            lines.map(line -> line.split("\\s*:\\s*", 2))
                    .filter(fact -> fact.length == 2)
                    .forEach(fact -> facts.putIfAbsent(fact[0], fact[1]));
        } catch (IOException notLinux) {
            facts.put(
                    "model name", System.getenv().getOrDefault("PROCESSOR_IDENTIFIER", System.getProperty("os.arch")));
        }
        return facts.getOrDefault("model name", System.getProperty("os.arch"))
                + Stream.of("cpu family", "model", "CPU part")
                        .filter(facts::containsKey)
                        .map(key -> " / " + key + " " + facts.get(key))
                        .collect(Collectors.joining())
                + " / " + Runtime.getRuntime().availableProcessors() + " cores";
    }

    /** The first thing in which the other platform differs. */
    Optional<String> difference(BenchPlatform other) {
        if (!jdk.equals(other.jdk)) {
            return Optional.of("the JDK differs: " + jdk + " against " + other.jdk);
        }
        if (cpu != null && other.cpu != null && !cpu.equals(other.cpu)) {
            return Optional.of("the CPU differs: " + cpu + " against " + other.cpu);
        }
        if (!flags.equals(other.flags)) {
            return Optional.of("the JVM flags differ: " + notIn(other) + " against " + other.notIn(this));
        }
        return Optional.empty();
    }

    private List<String> notIn(BenchPlatform other) {
        return flags.stream().filter(flag -> !other.flags.contains(flag)).toList();
    }
}
