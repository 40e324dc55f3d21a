package dev.switchback.testbed.measure;

import java.util.Comparator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What became of one flow.
 *
 * @param outage its longest, if it lost probes and came back. A flow that was already out when it lost its path or one
 *     of its ends has the outage up to then
 * @param reversionMs its longest gap on going back to its path after a repair, 0 if it lost nothing; null if it did not
 *     go back
 * @param delay null if no probe arrived
 */
public record FlowResult(
        Flow flow,
        State state,
        long sent,
        long delivered,
        long reordered,
        long duplicated,
        @Nullable Outage outage,
        @Nullable Double reversionMs,
        @Nullable Delay delay) {
    /** From mild to bad: by outage, and worst of all the flows that never came back although they could. */
    public static final Comparator<FlowResult> SEVERITY = Comparator.comparing(
                    (FlowResult flow) -> flow.state() == State.UNRECOVERED)
            .thenComparingDouble(FlowResult::outageMs);

    /** How a flow ended. */
    public enum State {
        /** It lost nothing and kept its path. */
        UNAFFECTED,
        /** It changed its path and lost nothing. */
        MOVED,
        /** It lost probes and came back. */
        RECOVERED,
        /** It never came back, or still loses probes to a full queue, although its ends are connected. */
        UNRECOVERED,
        /** It never came back, and no path joins its ends. */
        PARTITIONED,
        /** It lost probes because one of its own ends failed. That loss counts toward no outage. */
        END_FAILED,
        /** It lost its last probes, but sent too few once the network had settled to say that it is dead. */
        UNKNOWN;

        /** The name in files, as in {@code end_failed}. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A gap in a flow, by the timestamp method.
     *
     * @param startMs the timestamp of the last probe that arrived before it
     * @param lengthMs from there to the timestamp of the first that arrived after it
     */
    public record Outage(double startMs, double lengthMs) {}

    /** The one-way delay of the first probe that arrived, of the last, and of the slowest. */
    public record Delay(double firstMs, double lastMs, double longestMs) {}

    /** The length of its longest outage, or 0. */
    public double outageMs() {
        return outage == null ? 0 : outage.lengthMs();
    }

    /** All its lost probes divided by its rate. After a single outage this is one interval less than the outage. */
    public double lossOverRateMs() {
        return (sent - delivered) * flow.intervalNs() / 1e6 / flow.burst();
    }

    /** How much longer its slowest probe took than its first. */
    public double addedDelayMs() {
        return delay == null ? 0 : Math.round((delay.longestMs() - delay.firstMs()) * 1e6) / 1e6;
    }
}
