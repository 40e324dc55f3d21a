package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code completion} command. */
@AutoService(Subcommand.class)
@Command(
        name = "completion",
        description = "Print a completion script for bash and zsh.",
        footer = {"%nExample:", "  source <(switchback completion)"})
public final class CompletionCommand implements Subcommand {
    @Spec
    CommandSpec command;

    @Override
    public Integer call() {
        command.commandLine().getOut().print(AutoComplete.bash("switchback", Main.commandLine()));
        return DONE;
    }
}
