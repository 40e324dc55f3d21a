package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.planner.verdict.Judgement;
import dev.switchback.testbed.internal.verdict.JunitXml;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Ends a command that judges: prints the result and the verdict, writes the files, and gives the exit status. */
class Conclusion {
    boolean tellsPass = true;

    private @Nullable Path junitFile;

    @Option(
            names = "--junit",
            paramLabel = "FILE",
            description = "Write the verdict as JUnit XML, with a test case for each scenario.")
    void junit(Path file) {
        JunitXml.checkReplaceable(file);
        junitFile = file;
    }

    /**
     * Prints a result with its verdict, writes the files, and returns the exit status.
     *
     * @param parts records or maps, whose keys together make the JSON object
     * @param report writes the report, if there is one
     */
    int conclude(Judgement verdict, List<Object> parts, Consumer<PrintWriter> text, Runnable report, Output output) {

        // The word "passed" is printed last, since a file that cannot be written changes the exit status.
        if (!output.json) {
            output.print(parts, text);
            output.command.commandLine().getOut().flush();
        }
        if (junitFile != null) {
            JunitXml.write(junitFile, output.command.qualifiedName(), verdict);
        }
        report.run();
        verdict.warnings().forEach(warning -> output.note("warning: " + warning));
        verdict.reasons().forEach(reason -> output.note("switchback: " + reason));
        output.print(json(verdict, parts), out -> {
            if (alwaysJudges() || !verdict.passed() || !verdict.warnings().isEmpty()) {
                out.println();
                new TextTable().row(verdict.headline()).print(out);
            }
        });
        return verdict.passed() ? Subcommand.DONE : Subcommand.FAULT_FOUND;
    }

    /** Whether a plain pass means something, and so is told. */
    boolean alwaysJudges() {
        return tellsPass;
    }

    /** The keys of some records or maps, of which the later win, with those of the verdict. */
    static ObjectNode json(Judgement verdict, List<Object> parts) {
        ObjectNode json = merge(parts).put("passed", verdict.passed());
        verdict.reasons().forEach(json.putArray("reasons")::add);
        verdict.warnings().forEach(json.withArrayProperty("warnings")::add);
        return json;
    }

    static ObjectNode merge(List<Object> parts) {
        ObjectNode json = JsonMappers.SNAKE_CASE.createObjectNode();
        parts.forEach(part -> json.setAll(JsonMappers.SNAKE_CASE.<ObjectNode>valueToTree(part)));
        return json;
    }
}
