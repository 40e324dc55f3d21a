package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.testbed.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Holds every command, those of {@code bench} included, to docs/command-line.md. The commands are found as the launcher
 * finds them, so a new one fails here until it has an example.
 */
@Isolated("It changes the default locale.")
class ConventionsTest {
    /** A quick, correct use of each command. {@code @} stands for the test's folder, and {@code #} for a new number. */
    private static final Map<String, String> EXAMPLES = new TreeMap<>(Map.ofEntries(
            Map.entry("admit", "@/ring.csv --scheme=backtracking --requests=50"),
            Map.entry("bench", "Bfd -l"),
            Map.entry("bench calibrate", "@/jmh.json @/jmh.json"),
            Map.entry("bench compare", "@/jmh.json @/jmh.json"),
            Map.entry("bench page", "@/no-results @/page.md"),
            Map.entry("bypass commit", "@/offers-to-commit.csv --server=PORT"),
            Map.entry("bypass request", "@/ring.csv --capacity=1M --server=PORT"),
            Map.entry("bypass select", "@/ring.csv --offers=@/offers.csv --connectivity=2"),
            Map.entry("compare", "@/ring.csv --schemes=lfa --flows=1"),
            Map.entry("completion", ""),
            Map.entry("demo", "--scheme=lfa --sample=2 --report=@/demo.html"),
            Map.entry("emulate", "@/plan.json --fail=A:B --flows=1"),
            Map.entry("forward", "--config=@/plan.json --node=A --in=@/run/capture/A/in --out=@/out#"),
            Map.entry("inspect", "@/ring.csv --links"),
            Map.entry("measure", "--sent=@/run/capture/A/in/host.pcap --received=@/run/capture/A/in/host.pcap"),
            Map.entry("plan", "@/ring.csv --scheme=facility --output=@/another-plan.json"),
            Map.entry("router", "--config=@/router.conf --state=@/state --duration=1ms"),
            Map.entry("show", "--state=@/stopped"),
            Map.entry("sweep", "@/plan.json --flows=1 --output=@/sweep#"),
            Map.entry("trace", "@/plan.json A C"),
            Map.entry("verify", "@/plan.json")));

    /** These run until stopped, need root, or measure for minutes. Their own tests run them with {@code --json}. */
    private static final Set<String> WITHOUT_EXAMPLE =
            Set.of("bypass offer", "serve", "wire", "bench memory", "bench peers", "bench veth");

    /** A second run does not repeat the first: an offer can be taken once, and a router has a new process's state. */
    private static final Set<String> NOT_REPEATABLE = Set.of("bypass commit", "bypass request", "router");

    /** Options whose bad value could be taken for a host or an interface to contact. */
    private static final Set<String> ADDRESSES =
            Set.of("--server", "--listen", "--udp", "--interface", "--tx", "--rx", "--fault");

    private static final Map<String, CommandSpec> COMMANDS = new TreeMap<>();
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    static {
        collect(Main.commandLine());
        collect(BenchMain.commandLine(name -> true));
        COMMANDS.keySet().removeAll(Set.of("", "bypass"));
    }

    @TempDir
    static Path folder;

    private static Process neighbor;
    private static String port;
    private static DatagramSocket peer;

    private static void collect(CommandLine line) {
        COMMANDS.put(line.getCommandSpec().qualifiedName().replaceFirst("switchback ?", ""), line.getCommandSpec());
        line.getSubcommands().values().forEach(ConventionsTest::collect);
    }

    static Set<String> commands() {
        return COMMANDS.keySet();
    }

    static Set<String> examples() {
        return EXAMPLES.keySet();
    }

    @BeforeAll
    static void writeTheInputs() throws IOException {
        peer = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        Files.writeString(folder.resolve("ring.csv"), "source,target,delay\nA,B,1.5ms\nB,C,1ms\nC,D,1ms\nD,A,1ms\n");
        Files.writeString(folder.resolve("offers.csv"), "source,target,capacity\nB,D,1G\n");
        Files.writeString(
                folder.resolve("router.conf"),
                "udp core listen %d peer %d\nip addr add 198.51.100.1/30 dev core\n"
                        .formatted(freeUdpPort(), peer.getLocalPort()));
        Files.writeString(folder.resolve("page.md"), "A page\n");
        Files.createDirectory(folder.resolve("no-results"));
        neighbor = start(
                Main.class.getName(), "bypass", "offer", "ring.csv", "--listen=0", "--ledger=ledger.json", "--json");
        port = new ObjectMapper()
                .readTree(neighbor.getInputStream())
                .required("port")
                .asText();
        run("bypass request @/ring.csv --capacity=1M --server=PORT -o @/offers-to-commit.csv")
                .expect(0);
        run("plan @/ring.csv --scheme=facility -o @/plan.json").expect(0);
        run("emulate @/plan.json --flows=1 --capture=A -o @/run").expect(0);
        run("router --config=@/router.conf --state=@/stopped --duration=1ms").expect(0);
        BenchRun.instant("Bfd -rff", folder.resolve("jmh.json")).expect(0);
    }

    @AfterAll
    static void stopTheNeighbor() throws InterruptedException {
        peer.close();
        neighbor.destroy();
        neighbor.waitFor();
    }

    @Test
    void everyCommandHasAnExampleOrAReasonToHaveNone() {
        assertThat(Stream.concat(examples().stream(), WITHOUT_EXAMPLE.stream()))
                .containsExactlyInAnyOrderElementsOf(commands());
    }

    @ParameterizedTest
    @MethodSource("commands")
    void itHasHelpAndJsonAndRefusesAnUnknownOption(String command) {
        assertThat(run(command + " --help").expect(0).out()).contains("--json");
        BenchRun refused = run(command + " --no-such-option --json").expect(2);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.err().lines()).hasSizeBetween(1, 2);
    }

    @ParameterizedTest
    @MethodSource("commands")
    void itsQuantitiesTakeUnits(String command) throws Exception {
        for (OptionSpec option : COMMANDS.get(command).options()) {
            String sample = Map.of("T", "3.3ms", "TIME", "3.3ms", "RATE", "10G", "X", "90%", "U", "90%")
                    .get(option.paramLabel());
            if (option.type() != String.class
                    && (sample != null || Set.of(double.class, Double.class).contains(option.type()))) {
                assertThat(option.converters())
                        .as("the converter of %s", option.longestName())
                        .hasSize(1);
                assertThat(option.converters()[0].convert(sample == null ? "1/4" : sample))
                        .isInstanceOf(Number.class);
            }
            if (option.longestName().matches(".*-(ns|us|ms|seconds|percent|bps)")) {
                assertThat(COMMANDS.get(command).findOption(option.longestName().replaceFirst("-\\w+$", "")))
                        .as("a form of %s that takes units", option.longestName())
                        .isNotNull();
            }
        }
    }

    /** Each run has the default seed, so equal output also shows that nothing random escapes it. */
    @ParameterizedTest
    @MethodSource("examples")
    void itPrintsOneJsonObjectAndTheSameInAnyLocale(String command) throws IOException {
        String example = command + " " + EXAMPLES.get(command);
        String json = run(example + " --json").expect(0).out();
        JsonNode result = new ObjectMapper()
                .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readTree(json);
        assertThat(result.isObject()).as(json).isTrue();
        checkFigures("", result);
        if (NOT_REPEATABLE.contains(command) || command.equals("completion")) {
            return;
        }
        String text = run(example).expect(0).out();
        Locale usual = Locale.getDefault();
        try {
            // Decimal commas and a dotless i; then other digits.
            for (String locale : List.of("tr-TR", "ar-EG-u-nu-arab")) {
                Locale.setDefault(Locale.forLanguageTag(locale));
                assertThat(withoutTimings(run(example + " --json").out())).isEqualTo(withoutTimings(json));
                assertThat(withoutTimings(run(example).out())).isEqualTo(withoutTimings(text));
            }
        } finally {
            Locale.setDefault(usual);
        }
    }

    /** A library writes this output in the default locale, so it depends on the reset that a real process makes. */
    @Test
    void aProcessIgnoresItsLocale() throws IOException {
        Process process = start("-Duser.language=ar", "-Duser.country=EG", Main.class.getName(), "completion");
        assertThat(process.getInputStream())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(run("completion").out());
    }

    @ParameterizedTest
    @MethodSource("examples")
    void noBadValueEndsInAStackTrace(String command) {
        SoftAssertions softly = new SoftAssertions();
        for (OptionSpec option : COMMANDS.get(command).options()) {
            if (option.arity().max() == 0 || ADDRESSES.contains(option.longestName())) {
                continue;
            }
            String others = EXAMPLES.get(command).replaceAll(option.longestName() + "=\\S+", "");
            boolean file = option.type() == Path.class
                    || List.of(option.auxiliaryTypes()).contains(Path.class);
            for (String value : file ? List.of("@/ring.csv/below-a-file") : List.of("-1", "?")) {
                String words = command + " " + others + " " + option.longestName() + "=" + value;
                BenchRun run = run(words + " --json");
                softly.assertThat(run.status()).as("%s%n%s", words, run.err()).isBetween(0, 2);
                softly.assertThat(run.err()).as(words).doesNotContain("\tat ", "Exception");
                if (run.status() == 2) {
                    softly.assertThat(run.err()
                                    .lines()
                                    .filter(line -> !line.matches("warning: .*|.*still working.*"))
                                    .toList())
                            .as(words)
                            .hasSizeBetween(1, 2);
                }
            }
        }
        softly.assertAll();
    }

    private static void checkFigures(String key, JsonNode value) {
        assertThat(key).as("a fraction, not a percentage").doesNotMatch(".*(percent|pct)(_.*)?");
        assertThat(value.asText()).as(key).isNotIn("NaN", "Infinity", "-Infinity");
        if (value.isNumber() && key.matches(".*(fraction|share)")) {
            assertThat(value.asDouble()).as(key).isBetween(0.0, 1.0);
        }
        if (value.isArray()) {
            value.forEach(item -> checkFigures(key, item));
        }
        value.properties().forEach(field -> checkFigures(field.getKey(), field.getValue()));
    }

    private static String withoutTimings(String output) {
        return output.replaceAll("(?m)(?<=seconds)[\" :]+[0-9.E-]+|[0-9.]+ s$", "");
    }

    private static Process start(String... arguments) throws IOException {
        List<String> words = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        words.addAll(List.of(arguments));
        return new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private static int freeUdpPort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static BenchRun run(String line) {
        List<String> words = new ArrayList<>(List.of(line.strip().split(" +")));
        words.replaceAll(word -> word.replace("PORT", String.valueOf(port))
                .replace("#", String.valueOf(NUMBERS.incrementAndGet()))
                .replace("@", folder.toString()));
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = words.get(0).equals("bench")
                ? BenchMain.run(
                        new PrintWriter(out),
                        new PrintWriter(err),
                        words.stream().skip(1).toArray(String[]::new))
                : Main.run(new PrintWriter(out), new PrintWriter(err), words.toArray(String[]::new));
        return new BenchRun(status, out.toString(), err.toString());
    }
}
