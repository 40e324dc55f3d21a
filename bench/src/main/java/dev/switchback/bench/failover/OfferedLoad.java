package dev.switchback.bench.failover;

import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.Locale;

/**
 * What a router is asked to do while it fails over.
 *
 * @param framesPerSecond over all workers
 * @param burst the most frames that a worker takes at once
 * @param failuresPerSecond 0 for as many as the traffic can show, up to a thousand
 */
public record OfferedLoad(double framesPerSecond, int workers, int burst, int updatesPerSecond, int failuresPerSecond) {
    /** Reads a rate in frames, such as {@code 2M} or {@code 2Mpps}, or in bits of these frames, such as {@code 10Gbps}. */
    public static double parseRate(String text, List<byte[]> frames) {
        String amount = text.strip().replaceFirst("(?i)(pps|fps|/s)$", "");
        double rate;
        try {
            rate = Units.rateBps(amount);
        } catch (InputException notARate) {
            rate = 0;
        }
        if (amount.matches(".*(b|bps|bits?)")) {
            rate /= Byte.SIZE
                    * frames.stream().mapToInt(frame -> frame.length).average().orElseThrow();
        }
        if (rate < 1) {
            throw new InputException(
                    "rate=" + Spelling.quote(text) + " is not a rate of at least one frame a second",
                    "Give frames a second, as in 2M, or bits, as in 10Gbps");
        }
        return rate;
    }

    /** Whether the workers and the control thread must share cores. */
    public boolean exceedsCores() {
        return workers + 1 > Runtime.getRuntime().availableProcessors();
    }

    WorkNotDone notKept(long frames, long elapsedNs) {
        return new WorkNotDone(String.format(
                Locale.ROOT,
                "The run could not keep its offered rate of %,.0f frames a second: it sent about %,.0f. Lower the rate,"
                        + " or add workers.",
                framesPerSecond,
                frames * 1e9 / elapsedNs));
    }
}
