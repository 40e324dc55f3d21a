package dev.switchback.testbed.cli;

import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.replay.FlowRules;
import dev.switchback.testbed.replay.Replay;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a device's output is compared with ours. */
final class MatchOptions {
    /** What is compared. */
    enum Unit {
        FRAMES,
        FLOWS
    }

    @Option(
            names = "--match",
            paramLabel = "WHAT",
            description = "frames (the default): each port in order, up to the first difference."
                    + " flows: each flow by itself, with every difference.")
    Unit unit = Unit.FRAMES;

    @Option(names = "--any-leg", description = "Let the device choose any live leg of a group.")
    boolean anyLeg;

    @Option(
            names = "--same-legs",
            description = "With --match flows, demand the legs that our hash chooses, as a --device with a hash does.")
    boolean sameLegs;

    @Option(
            names = "--max-outage",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "With --match flows, how late the device may switch. Default: no later than our router.")
    @Nullable
    Long maxOutageNs;

    @Option(
            names = "--max-early",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "With --match flows, how long before an event the device may switch (50ms).")
    @Nullable
    Long maxEarlyNs;

    @Option(
            names = "--max-delay",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "With --match flows, how long a frame may stay in the device (100ms).")
    @Nullable
    Long maxDelayNs;

    @Option(
            names = "--ignore",
            split = ",",
            paramLabel = "FIELD",
            description = "Fields that may differ, such as eth.src, mpls.ttl, ip.id, mac or ttl.")
    List<String> ignored = new ArrayList<>();

    /** Refuses options that would have no effect. */
    void check(boolean comparing) {
        boolean flows = unit == Unit.FLOWS;
        if (!comparing && (flows || anyLeg || !ignored.isEmpty())) {
            throw new InputException(
                    "--match, --any-leg and --ignore apply only to a comparison", "Add --expect PORT=CAPTURE");
        }
        if (!flows && (sameLegs || maxOutageNs != null || maxEarlyNs != null || maxDelayNs != null)) {
            throw new InputException(
                    "--same-legs, --max-outage, --max-early and --max-delay apply only to a comparison of flows",
                    "Add --match flows");
        }
        if (anyLeg && sameLegs) {
            throw new InputException("--any-leg and --same-legs contradict each other", "Give one of them");
        }
    }

    void applyTo(Replay replay) {
        replay.anyLeg(anyLeg).ignore(ignored);
        if (unit == Unit.FLOWS) {
            FlowRules rules = sameLegs ? FlowRules.DEFAULT.sameLegs() : FlowRules.DEFAULT;
            rules = maxOutageNs == null ? rules : rules.maxOutageNs(maxOutageNs);
            rules = maxEarlyNs == null ? rules : rules.maxEarlyNs(maxEarlyNs);
            replay.matchFlows(maxDelayNs == null ? rules : rules.maxDelayNs(maxDelayNs));
        }
    }
}
