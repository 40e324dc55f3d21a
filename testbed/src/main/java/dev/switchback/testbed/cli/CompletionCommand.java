package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code completion} command. */
@AutoService(Subcommand.class)
@Command(
        name = "completion",
        description = "Print a completion script for bash and zsh.",
        footer = {"%nExample:", "  source <(switchback completion)"})
public final class CompletionCommand implements Subcommand {
    @Mixin
    Output output;

    @Override
    public Integer call() {
        String script = AutoComplete.bash("switchback", Main.commandLine());
        output.print(Map.of("script", script), out -> out.print(script));
        return DONE;
    }
}
