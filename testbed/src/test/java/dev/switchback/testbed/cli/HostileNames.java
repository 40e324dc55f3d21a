package dev.switchback.testbed.cli;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Plans;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A plan whose names, and whose file's name, would run as code in a careless shell or spreadsheet. */
final class HostileNames {
    static final String FORMULA = "=1+1";
    static final String COMMAND = "it's $(touch pwned) `x`; \"q\",%j";
    static final String OPTION = "--help";

    private HostileNames() {}

    static Path plan(Path folder) {
        Network network = Network.builder()
                .link(FORMULA, COMMAND, 1e9, 2, 1)
                .link(OPTION, FORMULA, 1e9, 3, 1)
                .link(OPTION, COMMAND, 1e9, 4, 1)
                .build();
        Path file = folder.resolve(COMMAND + ".json");
        PlanFile.write(
                Plans.planned("facility", Map.of(), network, FORMULA + ">" + COMMAND, OPTION + ">" + FORMULA), file);
        return file;
    }

    /** The words that a shell makes of a command line, run in a folder. */
    static List<String> words(String line, Path folder) throws IOException {
        Process shell = new ProcessBuilder("sh", "-c", "printf '%s\\0' " + line)
                .directory(folder.toFile())
                .start();
        return List.of(new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8).split("\0"));
    }
}
