package dev.switchback.testbed.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.switchback.control.internal.json.JsonMappers;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} option, and a command's two streams. Every command has one as a mixin. */
public class Output {
    @Option(names = "--json", description = "Print one JSON object and nothing else.")
    protected boolean json;

    @Spec(Spec.Target.MIXEE)
    protected CommandSpec command;

    Runnable stopHeartbeat = () -> {};

    /** Prints a record or a map as JSON, the record's components in snake case; or else lets the caller print text. */
    public void print(Object result, Consumer<PrintWriter> text) {
        PrintWriter out = command.commandLine().getOut();
        if (json) {
            out.println(toJson(result));
        } else {
            text.accept(out);
        }
    }

    /** Tells that a server has started. Its silence from now on is not long work, and gets no lines of progress. */
    void serverIsReady() {
        stopHeartbeat.run();
    }

    /** Prints progress or a warning, to standard error. */
    public void note(String line) {
        command.commandLine().getErr().println(line);
    }

    private static String toJson(Object result) {
        try {
            return JsonMappers.SNAKE_CASE.writerWithDefaultPrettyPrinter().writeValueAsString(result);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
