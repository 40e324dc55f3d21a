package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.spi.ToolProvider;

/** Builds the plugins under examples/. */
final class PluginJars {
    private PluginJars() {}

    /** Compiles an example's source, and returns a jar in the folder with its classes and its META-INF. */
    static Path of(Path example, String source, Path folder) {
        Path classes = folder.resolve("classes");
        Path jar = folder.resolve("plugin.jar");
        tool(
                "javac",
                "-cp",
                System.getProperty("java.class.path"),
                "-proc:none",
                "-d",
                classes,
                example.resolve(source));
        tool("jar", "--create", "--file", jar, "-C", classes, ".", "-C", example, "META-INF");
        return jar;
    }

    private static void tool(String name, Object... args) {
        String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
                .as(name)
                .isZero();
    }
}
