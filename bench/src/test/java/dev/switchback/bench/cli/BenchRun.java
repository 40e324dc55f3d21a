package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.testing.JsonKeys;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** One run of {@code switchback bench} inside the test's JVM. */
record BenchRun(int status, String out, String err) {
    static {
        // These runs measure nothing, so they need not have the machine to themselves.
        System.setProperty("jmh.ignoreLock", "true");
    }

    /** Runs words that have spaces between them, followed by further arguments. */
    static BenchRun run(String words, Object... more) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] args = Stream.concat(
                        Stream.of(words.split(" ")), Stream.of(more).map(String::valueOf))
                .toArray(String[]::new);
        return new BenchRun(
                BenchMain.run(new PrintWriter(out), new PrintWriter(err), args), out.toString(), err.toString());
    }

    /** Runs suites for an instant, without forks. */
    static BenchRun instant(String words, Object... more) {
        return run("-f 0 -wi 0 -i 1 -r 20ms --json " + words, more);
    }

    BenchRun expect(int expected) {
        assertThat(status).as("exit status, after%n%s%n%s", out, err).isEqualTo(expected);
        assertThat(out + err).doesNotContain("\tat ");
        return this;
    }

    /** This run, which must have printed the JSON keys that are promised for the command. */
    BenchRun keepsKeysOf(String command) throws IOException {
        JsonKeys.check(command, new ObjectMapper().readValue(out, Object.class));
        return this;
    }

    JsonNode json() throws IOException {
        return new ObjectMapper()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(out);
    }
}
