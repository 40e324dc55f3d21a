package dev.switchback.bench.cli;

import dev.switchback.testbed.cli.Output;
import java.io.PrintWriter;
import picocli.CommandLine.Option;

/** A command's output, with {@code --help}. JMH has {@code -h} for itself. */
final class BenchOutput extends Output {

    @Option(names = "--help", usageHelp = true, description = "Show this help.")
    boolean help;

    /** Prints the result with its keys in snake case, or else the text. */
    void print(Object result, String text) {
        print(result, out -> out.println(text));
    }

    /** Standard output, unless JSON needs that to itself. */
    PrintWriter log() {
        return json ? command.commandLine().getErr() : command.commandLine().getOut();
    }
}
