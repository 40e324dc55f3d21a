package dev.switchback.bench.peers;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.internal.json.JsonMappers;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Runs one row in a JVM of its own, with this one's flags, so that no row inherits what the compiler learnt in another. */
final class RaceFork {
    private RaceFork() {}

    /** Takes the row, the settings as JSON, and the file for the result. */
    public static void main(String[] args) throws IOException {
        ObjectMapper json = JsonMappers.CAMEL_CASE;
        RaceSettings settings = json.readValue(args[1], RaceSettings.class);
        ForkResult result =
                here(Race.named(List.of(args[0]), settings.baseline()).get(0), settings);
        json.writeValue(Path.of(args[2]).toFile(), result);
        System.exit(0);
    }

    private static ForkResult here(Race race, RaceSettings settings) throws IOException {
        try (ScratchFolder scratch = new ScratchFolder();
                RaceContext context = new RaceContext(scratch, settings)) {
            return race.body().run(context);
        } catch (MissingPeer e) {
            return new ForkResult(List.of(), null, e.getMessage(), null, false);
        } catch (WorkNotDone e) {
            return new ForkResult(List.of(), null, null, e.getMessage(), false);
        }
    }

    /** Whatever the fork prints, such as a profiler's output, goes to the log. */
    static ForkResult run(Race race, RaceSettings settings, Consumer<String> log) throws IOException {
        ObjectMapper json = JsonMappers.CAMEL_CASE;
        try (ScratchFolder scratch = new ScratchFolder()) {
            List<String> command = new ArrayList<>();
            command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
            command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
            command.addAll(
                    List.of("-cp", System.getProperty("java.class.path"), RaceFork.class.getName(), race.title()));
            command.addAll(List.of(
                    json.writeValueAsString(settings), scratch.file("heat.json").toString()));
            Process fork = new ProcessBuilder(command).redirectErrorStream(true).start();
            // Asked to end, and not killed, it ends its own peers.
            Thread hook = new Thread(fork::destroy);
            Runtime.getRuntime().addShutdownHook(hook);
            fork.inputReader(StandardCharsets.UTF_8).lines().forEach(log);
            if (ScratchFolder.exitStatus(fork) != 0) {
                throw new IOException("the JVM of " + race.title() + " ended with status " + fork.exitValue());
            }
            Runtime.getRuntime().removeShutdownHook(hook);
            return json.readValue(scratch.file("heat.json").toFile(), ForkResult.class);
        }
    }
}
