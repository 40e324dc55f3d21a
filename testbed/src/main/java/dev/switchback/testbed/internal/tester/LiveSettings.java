package dev.switchback.testbed.internal.tester;

import dev.switchback.control.plan.InputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a device is probed. Addresses are IPv4, with the first byte highest. A bad value throws {@link InputException}.
 *
 * @param via the address that ARP is asked for, unless {@code deviceMac} is given
 * @param watchNs how long the probes go on after a command has ended
 * @param fault a shell command, or null
 */
public record LiveSettings(
        String tx,
        List<String> rx,
        int from,
        int to,
        int via,
        @Nullable Long deviceMac,
        int flows,
        long intervalNs,
        long watchNs,
        @Nullable String fault,
        @Nullable String repair,
        int trials) {
    private static final int MAX_FLOWS = 1000;
    private static final int MAX_TRIALS = 10_000;
    private static final long MAX_PROBES_PER_SECOND = 200_000;
    private static final long MAX_PROBES_WATCHED = 10_000_000;

    public LiveSettings {
        require(
                flows >= 1 && flows <= MAX_FLOWS && trials >= 1 && trials <= MAX_TRIALS,
                "there cannot be " + flows + " flows in " + trials + " trials",
                "Give 1 to " + MAX_FLOWS + " flows and 1 to " + MAX_TRIALS + " trials");
        require(
                intervalNs > 0
                        && intervalNs <= 1_000_000_000
                        && flows * 1_000_000_000L / intervalNs <= MAX_PROBES_PER_SECOND,
                "the probes cannot be sent at that interval",
                "Give at most 1s, and at most " + MAX_PROBES_PER_SECOND + " probes a second in all");
        require(
                watchNs >= 2 * intervalNs && watchNs / intervalNs * flows <= MAX_PROBES_WATCHED,
                "the probes cannot be watched for that long",
                "Give a --duration of 2 probe intervals or more, and at most " + MAX_PROBES_WATCHED + " probes");
        require(repair == null || fault != null, "there is nothing to repair", "Add --fault COMMAND");
        require(
                fault == null || trials == 1 || repair != null,
                "a fault cannot be repeated without a repair",
                "Add --repair COMMAND");
        require(
                !rx.contains(tx) && rx.stream().distinct().count() == rx.size(),
                "an interface is named twice",
                "Name each once, in --tx or in --rx");
    }

    private static void require(boolean holds, String cause, String remedy) {
        if (!holds) {
            throw new InputException(cause, remedy);
        }
    }
}
