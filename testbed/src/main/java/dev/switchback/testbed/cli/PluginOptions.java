package dev.switchback.testbed.cli;

import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import picocli.CommandLine.Option;

/** The {@code --plugin} option. The jars are loaded before the rest is parsed, so that they can add options. */
final class PluginOptions {
    private static final String NAME = "--plugin";

    @Option(
            names = NAME,
            paramLabel = "JAR",
            description = "A jar with your own hash, policy, program or scheme. May repeat.")
    List<Path> jars = new ArrayList<>();

    /** Puts the jars that the arguments name on this thread's context class loader, where services are looked up. */
    static void load(String[] args) {
        List<URL> urls = new ArrayList<>();
        for (int i = 0; i < args.length; i++) {
            if (args[i].startsWith(NAME + "=")) {
                urls.add(checked(Path.of(args[i].substring(NAME.length() + 1))));
            } else if (args[i].equals(NAME) && i + 1 < args.length) {
                urls.add(checked(Path.of(args[i + 1])));
            }
        }
        if (!urls.isEmpty()) {
            Thread.currentThread()
                    .setContextClassLoader(
                            new URLClassLoader(urls.toArray(URL[]::new), PluginOptions.class.getClassLoader()));
        }
    }

    private static URL checked(Path jar) {
        try (JarFile file = new JarFile(jar.toFile())) {
            if (file.stream().noneMatch(entry -> entry.getName().startsWith("META-INF/services/dev.switchback."))) {
                throw new InputException(
                        jar,
                        0,
                        "offers no hash, policy, program or scheme",
                        "Name your class in the jar's META-INF/services/, in a file named after its interface");
            }
            return jar.toUri().toURL();
        } catch (IOException e) {
            throw TextFiles.unreadable(jar, e);
        }
    }
}
