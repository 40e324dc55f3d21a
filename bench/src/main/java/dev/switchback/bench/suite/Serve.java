package dev.switchback.bench.suite;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigEditor;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.testbed.replay.LockStepRouter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time of one frame of 64 bytes through the router of {@code switchback serve}, as its client sees it. It runs in a process
 * of its own, and every answer is read from its pipe and checked.
 */
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Serve extends Suite {
    /** Their answers fit in a pipe of 16 KiB, so the client needs no second thread. */
    private static final int PIPELINED = 64;

    private static final String CONFIGURATION = """
            ip link set eth0 address 02:00:00:00:00:10 up
            ip link set eth1 address 02:00:00:00:00:11 up
            ip neigh add 198.51.100.2 lladdr 02:00:00:00:00:21 dev eth1
            ip -f mpls route add 18 as 200 via inet 198.51.100.2 dev eth1
            """;

    private final List<String> expected = new ArrayList<>();
    private byte[] one;
    private byte[] all;
    private Path config;
    private Process server;
    private OutputStream requests;
    private BufferedReader answers;

    /** Serves a configuration on the standard streams, as the command does. */
    public static void main(String[] args) throws IOException {
        ConfigEditor editor = ConfigEditor.read(Path.of(args[0]), ConfigFile.DEFAULT_MAX_PUSH);
        try (LockStepRouter router =
                new LockStepRouter(editor, ControlSettings.builder().build())) {
            router.serve(System.in, new PrintWriter(System.out, false, StandardCharsets.UTF_8));
        }
    }

    @Setup
    public void start(BenchmarkParams run) throws IOException {
        refuseThreads(run);
        StringBuilder lines = new StringBuilder();
        for (int i = 0; i < PIPELINED; i++) {
            String payload = String.format(Locale.ROOT, "%092x", i);
            lines.append("{\"op\": \"frame\", \"port\": \"eth0\", \"hex\": \"020000000010020000000020884700012140")
                    .append(payload)
                    .append("\"}\n");
            expected.add("{\"verdict\":\"forwarded\",\"out\":[{\"port\":\"eth1\",\"hex\":\""
                    + "0200000000210200000000118847000c813f" + payload + "\"}]}");
        }
        all = lines.toString().getBytes(StandardCharsets.UTF_8);
        one = lines.substring(0, lines.indexOf("\n") + 1).getBytes(StandardCharsets.UTF_8);
        config = Files.writeString(Files.createTempFile("switchback-", ".conf"), CONFIGURATION);
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.startsWith("--"))
                .forEach(command::add);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Serve.class.getName()));
        command.add(config.toString());
        server = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        requests = server.getOutputStream();
        answers = server.inputReader(StandardCharsets.UTF_8);
        lockStep();
    }

    @TearDown
    public void stop() throws IOException, InterruptedException {
        requests.close();
        server.waitFor();
        Files.delete(config);
    }

    /** Sends 64 requests, and then reads their answers. */
    @Benchmark
    @OperationsPerInvocation(PIPELINED)
    public void pipelined() throws IOException {
        exchange(all, PIPELINED);
    }

    /** Waits for each answer before it sends the next request. */
    @Benchmark
    public void lockStep() throws IOException {
        exchange(one, 1);
    }

    private void exchange(byte[] lines, int count) throws IOException {
        requests.write(lines);
        requests.flush();
        for (int i = 0; i < count; i++) {
            String answer = answers.readLine();
            if (!expected.get(i).equals(answer)) {
                throw new WorkNotDone("The router answered " + answer + " where " + expected.get(i) + " is right.");
            }
        }
    }
}
