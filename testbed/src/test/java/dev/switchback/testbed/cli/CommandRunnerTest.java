package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class CommandRunnerTest {
    @Test
    void anErrorFromAPluginIsNotMistakenForAFailedCheck() {
        assertThat(runThrowing(new AssertionError("from a plugin")).expect(3).err())
                .contains("internal error", "from a plugin");
    }

    @Test
    void aJobThatOutgrowsTheHeapIsToldInOneLine() {
        assertThat(runThrowing(new OutOfMemoryError()).expect(2).err())
                .hasLineCount(1)
                .contains("-Xmx");
    }

    private static Cli runThrowing(Error error) {
        Runnable command = () -> {
            throw error;
        };
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = new CommandRunner(new PrintWriter(out), new PrintWriter(err), thrown -> OptionalInt.empty())
                .run(() -> new CommandLine(CommandSpec.wrapWithoutInspection(command)));
        return new Cli(status, out.toString(), err.toString());
    }
}
