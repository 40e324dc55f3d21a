package dev.switchback.bench.peers;

import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Finds the engine of another build. */
public final class Baseline {
    private static final String ROUTER_CLASS = "dev/switchback/forwarding/Router.class";

    private Baseline() {}

    /**
     * The jar or folder of classes that holds the engine.
     *
     * @param build that jar or folder itself, or a checkout that has been built
     * @throws InputException if there is no engine there
     */
    public static Path engineOf(Path build) throws IOException {
        for (Path candidate : Stream.of(build, build.resolve("forwarding/target/classes"))
                .filter(Files::exists)
                .toList()) {
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {candidate.toUri().toURL()}, null)) {
                if (loader.findResource(ROUTER_CLASS) != null) {
                    return candidate.toAbsolutePath();
                }
            }
        }
        throw new InputException(
                build,
                0,
                Files.exists(build) ? "holds no build of the forwarding module" : "does not exist",
                "Give the forwarding jar of another build, or a checkout that has been built");
    }
}
