package dev.switchback.testbed.internal.tester;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs the user's own shell command for a fault or a repair. */
final class UserCommand {
    private static final long LIMIT_SECONDS = 60;

    private UserCommand() {}

    /** On a thread of its own, since starting a process would stall the probes. That thread has the caller's namespace. */
    static CompletableFuture<Void> start(String command) {
        return CompletableFuture.runAsync(() -> run(command), work -> new Thread(work, "switchback-command").start());
    }

    /** Throws {@link InputException} if it fails or overruns. What it prints goes to standard error. */
    static void run(String command) {
        try {
            Process process = new ProcessBuilder("sh", "-c", "exec >&2; eval \"$0\"", command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.getOutputStream().close();
            process.onExit()
                    .completeOnTimeout(process, LIMIT_SECONDS, TimeUnit.SECONDS)
                    .join();
            if (process.isAlive()) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                throw new InputException(
                        Spelling.quote(command) + " did not end within " + LIMIT_SECONDS + " s",
                        "Give a command that returns");
            }
            if (process.exitValue() != 0) {
                throw new InputException(
                        Spelling.quote(command) + " exited with status " + process.exitValue(), "Try it by itself");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
