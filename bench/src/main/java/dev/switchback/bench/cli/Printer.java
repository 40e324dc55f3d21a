package dev.switchback.bench.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options {@code --json} and {@code --help}, and a command's streams. */
final class Printer {
    @Option(names = "--json", description = "Print one JSON object and nothing else.")
    boolean json;

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    boolean help;

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    /** Prints the result with its keys in snake case, or else the text. */
    void print(Object result, String text) throws IOException {
        ObjectMapper mapper = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
        command.commandLine()
                .getOut()
                .println(json ? mapper.writerWithDefaultPrettyPrinter().writeValueAsString(result) : text);
    }

    /** Standard error, for progress and warnings. */
    PrintWriter err() {
        return command.commandLine().getErr();
    }

    /** Standard output, unless JSON needs that to itself. */
    PrintWriter log() {
        return json ? err() : command.commandLine().getOut();
    }
}
