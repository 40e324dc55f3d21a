package dev.switchback.testbed.internal.slurm;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Asks Slurm's own commands about the cluster. */
final class SlurmCommands {
    static final String JOB_NAME = "switchback-sweep";

    private static final int DEFAULT_MAX_ARRAY_SIZE = 1001;
    private static final Pattern MAX_ARRAY_SIZE = Pattern.compile("(?m)^MaxArraySize\\s*=\\s*([1-9]\\d{0,8})");

    private SlurmCommands() {}

    /** The most tasks that one array may have. */
    static int maxArraySize() throws InterruptedException {
        return output("scontrol", "show", "config")
                .map(MAX_ARRAY_SIZE::matcher)
                .filter(Matcher::find)
                .map(found -> Integer.parseInt(found.group(1)))
                .orElse(DEFAULT_MAX_ARRAY_SIZE);
    }

    /** Whether any task of a sweep's array is pending or running; empty if Slurm does not answer. */
    static Optional<Boolean> isQueued(String jobId) throws InterruptedException {
        return output("squeue", "--noheader", "--all", "--name=" + JOB_NAME, "--format=%F")
                .map(ids -> ids.lines().map(String::strip).anyMatch(jobId::equals));
    }

    private static Optional<String> output(String... command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return process.waitFor() == 0 ? Optional.of(text) : Optional.empty();
        } catch (IOException notInstalled) {
            return Optional.empty();
        }
    }
}
