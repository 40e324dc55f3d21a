package dev.switchback.planner.scheme.standard;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.SchemeOption;
import java.nio.file.Path;
import java.util.List;

/** Reads the primary paths that an operator already has. */
final class LspFile {
    static final SchemeOption OPTION = new SchemeOption(
            "lsps", "FILE", "Primary paths to protect, in a table whose path column joins node names with >.");

    private LspFile() {}

    static List<ArcPath> read(Path file, Network network) {
        throw new InputException("--lsps needs the table reader, which this build lacks", "Leave it out");
    }
}
