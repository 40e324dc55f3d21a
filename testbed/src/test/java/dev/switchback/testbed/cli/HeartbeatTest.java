package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HeartbeatTest {
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @Test
    void silenceIsBrokenAfterFourSecondsAndLaterAfterATenthOfTheTime() {
        Heartbeat heartbeat = new Heartbeat(new PrintWriter(err), 0);
        for (long second : new long[] {3, 4, 7, 8, 900, 990, 1000}) {
            heartbeat.poll("plan", second * SECOND_NS);
        }
        heartbeat.stop();

        assertThat(heartbeat.poll("plan", 5000 * SECOND_NS)).isFalse();
        assertThat(err.toString().lines())
                .containsExactly(
                        "plan: still working after 4 s",
                        "plan: still working after 8 s",
                        "plan: still working after 900 s",
                        "plan: still working after 1000 s");
    }

    @Test
    void theCommandsOwnOutputPostponesIt() {
        long nowNs = System.nanoTime();
        Heartbeat heartbeat = new Heartbeat(new PrintWriter(err), nowNs - 10 * SECOND_NS);
        heartbeat.watch(out).println("Scenarios: 1 of 2");
        heartbeat.poll("sweep", nowNs);

        assertThat(out.toString()).startsWith("Scenarios: 1 of 2");
        assertThat(err.toString()).isEmpty();
    }

    /** It knows nothing of progress, and works until something has been said on its behalf. */
    @CommandLine.Command(name = "silent")
    private final class Silent implements Callable<Integer> {
        @Override
        public Integer call() throws InterruptedException {
            for (int waits = 0; waits < 1200 && !err.toString().contains("\n"); waits++) {
                Thread.sleep(50);
            }
            return 0;
        }
    }

    @Test
    void anyCommandGetsItOnStandardError() {
        new CommandRunner(new PrintWriter(out), new PrintWriter(err), thrown -> OptionalInt.empty())
                .run(() -> new CommandLine(new Silent()));

        assertThat(err.toString()).startsWith("silent: still working after ");
        assertThat(out.toString()).isEmpty();
    }
}
