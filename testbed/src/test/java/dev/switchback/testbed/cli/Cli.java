package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.testing.JsonKeys;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line inside the test's JVM. */
public record Cli(int status, String out, String err) {
    /** Runs with these arguments, each as its string. */
    public static Cli run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
        return new Cli(status, out.toString(), err.toString());
    }

    /** The words that run these arguments in a JVM of their own. */
    static List<String> command(Object... args) {
        return ReplayCommands.runnable(
                Stream.concat(Stream.of("switchback"), Arrays.stream(args).map(String::valueOf))
                        .toList());
    }

    /** This run, which must have exited with the given status. */
    public Cli expect(int expected) {
        assertThat(status).as("exit status, after%n%s%n%s", out, err).isEqualTo(expected);
        return this;
    }

    /** This run, which must have printed the JSON keys that are promised for the command. */
    public Cli keepsKeysOf(String command) throws IOException {
        JsonKeys.check(command, new ObjectMapper().readValue(out, Object.class));
        return this;
    }

    /** Standard output, which must be one JSON value and nothing else. */
    public JsonNode json() {
        try {
            return new ObjectMapper()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
