package dev.switchback.testbed.cli;

import dev.switchback.router.internal.live.StateFolder;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a router keeps its state. */
final class StateOptions {
    @Option(
            names = "--name",
            paramLabel = "NAME",
            description =
                    "The router's name, under which its state is kept in shared memory. Unless given, its node or its file's name.")
    @Nullable
    String name;

    @Option(
            names = "--state",
            paramLabel = "DIR",
            description = "A folder for its state instead, such as one that survives a reboot.")
    @Nullable
    Path folder;

    Optional<StateFolder> given() {
        return folder != null
                ? Optional.of(new StateFolder(folder))
                : Optional.ofNullable(name).map(StateFolder::named);
    }
}
