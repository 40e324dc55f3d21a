package dev.switchback.testbed.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.testbed.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Makes plans and their reports in a folder. */
record Pages(Path folder) {
    /** A triangle of 1 ms links, with a spur from C to D. */
    static final String TRIANGLE = "source,target,delay\nA,B,1\nB,C,1\nA,C,1\nC,D,1\n";

    /** A triangle whose detour has a tenth of the capacity. With {@link #HEAVY}, cutting A:B loads A>C to 300%. */
    static final String THIN_DETOUR = "source,target,capacity,delay\nA,B,10G,1\nB,C,2G,1\nA,C,1G,1\n";

    static final String HEAVY = "source,target,rate\nA,B,3G\n";

    Path page() {
        return folder.resolve("report.html");
    }

    Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Plans facility backup for a network. */
    Path plan(String network, Object... options) throws IOException {
        Path plan = folder.resolve("plan.json");
        Cli.run(Stream.concat(
                                Stream.of("plan", file("net.csv", network), "--scheme=facility", "-o", plan),
                                Stream.of(options))
                        .toArray())
                .expect(0);
        return plan;
    }

    /** Runs a command on a file with some options, which have spaces between them, and writes its report. */
    Cli write(String command, Path file, String options) throws IOException {
        Stream<Object> own = command.equals("sweep")
                ? Stream.of(command, file, "-o", Files.createTempDirectory(folder, "sweep"))
                : Stream.of(command, file);
        return Cli.run(Stream.concat(
                        own,
                        Stream.of(
                                (options + " --json --report=" + page()).strip().split(" ")))
                .toArray());
    }

    /** What the page's scripts are given. */
    JsonNode data() throws IOException {
        Matcher data = Pattern.compile("application/json\">(.*?)</script>").matcher(Files.readString(page()));
        assertThat(data.find()).isTrue();
        return new ObjectMapper().readTree(data.group(1));
    }

    /** Runs a replay command whose words need no quotes, as if in the folder, and returns its last part's run. */
    Cli replay(String line) {
        Cli last = null;
        for (String command : line.split(" && ", -1)) {
            last = Cli.run(Stream.of((command + " --json").split(" "))
                    .skip(1)
                    .map(word ->
                            word.replaceFirst("[\\w.]+\\.(json|csv)$", Matcher.quoteReplacement(folder + "/") + "$0"))
                    .toArray());
        }
        return last;
    }
}
