package dev.switchback.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.PlanFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads large files in a JVM whose heap is smaller than they are. */
@Tag("slow")
class SmallHeapTest {
    private static final String PLAN = "{\"format\": \"switchback-plan\", \"version\": 1,\n";

    @TempDir
    private Path folder;

    /** Prints what became of a file. */
    public static void main(String[] args) {
        Path file = Path.of(args[0]);
        try {
            System.out.print((args[0].endsWith("conf")
                                    ? ConfigFile.read(file).tables()
                                    : PlanFile.read(file).router("A"))
                            .ilm()
                            .size()
                    + " labels");
        } catch (InputException e) {
            System.out.print(e.getMessage());
        }
    }

    @Test
    void aConfigurationIsReadALineAtATime() throws Exception {
        String comment = "# " + "x".repeat(1000) + "\n";

        assertThat(outcome("a.conf", "ip -f mpls route add 100 dev lo\n", 40_000, i -> comment))
                .isEqualTo("1 labels");
    }

    @Test
    void aStatementWithNoEndIsRefusedAtItsLine() throws Exception {
        assertThat(outcome("a.conf", "\n", 40_000, i -> "x".repeat(1000)))
                .startsWith("a.conf:2: the line is longer than the limit of 1 MiB.");
        assertThat(outcome("b.conf", "\n\n", 1_000_000, i -> "word \\\n"))
                .startsWith("b.conf:3: the statement has more than 100000 words.");
    }

    @Test
    void tablesThatOutgrowTheHeapAreRefusedWithAWayOut() throws Exception {
        assertThat(outcome("a.conf", "", 1_000_000, i -> (16 + i) + " dev lo\n"))
                .startsWith("a.conf: does not fit in a heap of")
                .contains("-Xmx");
        assertThat(outcome("a.json", PLAN + "\"nodes\": [", 1_000_000, i -> "{\"name\": " + i + "},"))
                .startsWith("a.json: does not fit in a heap of");
    }

    @Test
    void aStringWithNoEndIsRefusedAtItsLine() throws Exception {
        assertThat(outcome("a.json", PLAN + "\"$schema\": \"", 40_000, i -> "x".repeat(1000)))
                .startsWith("a.json:2: a string, key or number is too long. Keep a string within 1048576");
    }

    private String outcome(String name, String head, int pieces, IntFunction<String> piece)
            throws IOException, InterruptedException {
        try (Writer out = new BufferedWriter(
                new OutputStreamWriter(new GZIPOutputStream(Files.newOutputStream(folder.resolve(name))), UTF_8))) {
            out.write(head);
            for (int i = 0; i < pieces; i++) {
                out.write(piece.apply(i));
            }
        }
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx24m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        getClass().getName(),
                        name)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(printed).isZero();
        return printed;
    }
}
