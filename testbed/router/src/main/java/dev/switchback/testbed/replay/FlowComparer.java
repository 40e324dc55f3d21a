package dev.switchback.testbed.replay;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Compares flow by flow, and finds every difference. A device's frames may come in any order across flows, so this holds
 * the inputs and the device's captures in memory, and then runs the inputs through the router once more.
 */
final class FlowComparer implements Comparer {
    private final Configuration router;
    private final ControlSettings settings;
    private final List<SignalChange> changes;
    private final Map<Integer, DeviceCapture> captures;
    private final FrameDiff diff;
    private final FlowRules rules;
    private final boolean sameLegs;
    private final List<InputFrame> inputs = new ArrayList<>();

    FlowComparer(
            Configuration router,
            ControlSettings settings,
            List<SignalChange> changes,
            Map<Integer, DeviceCapture> captures,
            FrameDiff diff,
            FlowRules rules,
            boolean sameLegs) {
        this.router = router;
        this.settings = settings;
        this.changes = changes;
        this.captures = captures;
        this.diff = diff;
        this.rules = rules;
        this.sameLegs = sameLegs;
    }

    @Override
    public void check(long index, long timeNs, MergedCaptures.Arrival arrival, FrameOutcome ours) {
        inputs.add(new InputFrame(index, timeNs, arrival));
    }

    @Override
    public Findings finish(List<Long> settledNs) {
        DeviceFrames frames = new DeviceFrames(captures, inputs, diff);
        SwitchWindows windows = new SwitchWindows(changes, settledNs, router.portNames(), rules);
        FaultTally faults = new FaultTally(router.portNames());
        FlowOutages outages = new FlowOutages(windows, rules, faults, inputs);
        FlowJudge judge;
        try (SettledStates states = new SettledStates(router, settings, windows, sameLegs);
                ReplayRouter model = new ReplayRouter(router, settings, changes)) {
            judge = new FlowJudge(
                    new FrameMatcher.Context(frames, states, windows, diff, captures.keySet(), sameLegs),
                    outages,
                    faults);
            for (InputFrame input : inputs) {
                model.advance(input.timeNs);
                judge.judge(input, model.forward(input.arrival.port(), input.frame()));
            }
        }
        judge.finish();
        List<String> warnings = new ArrayList<>();
        if (judge.unchecked == 0) {
            judge.balance.judge(faults, warnings);
        }
        long reordered = FlowTiming.reordered(judge.flows.values(), faults);
        Double worstDelayMs = FlowTiming.worstDelayMs(frames, rules, faults, warnings);
        long duplicated = leftOver(frames, faults);
        FlowComparison flows = new FlowComparison(
                judge.flows.size(),
                judge.flows.values().stream().filter(flow -> flow.onOtherLeg).count(),
                outages.lost(),
                duplicated,
                reordered,
                judge.unchecked,
                outages.worstNs() / 1e6,
                worstDelayMs,
                faults.all());
        List<String> blindSpots = new ArrayList<>(outages.blindSpots());
        if (judge.unchecked > 0) {
            blindSpots.add(judge.unchecked + " input frames could not be checked, because they may have left by a port"
                    + " that has no capture");
        } else if (judge.agreed == 0 && flows.differences().isEmpty()) {
            blindSpots.add("nothing could be checked, because neither side sent a frame");
        }
        return findings(judge.agreed, flows, blindSpots, warnings);
    }

    /** Reports the frames that no input has claimed, and returns how many of them repeat one that was claimed. */
    private static long leftOver(DeviceFrames frames, FaultTally faults) {
        long duplicated = 0;
        for (DeviceFrames.Frame frame : frames.all) {
            InputFrame original = frame.cause == null ? frames.originalOf(frame) : null;
            if (original != null) {
                duplicated++;
                faults.add(frame, original.index, "duplicated", "one copy", "another");
            } else if (frame.cause == null) {
                faults.add(frame, null, "extra", "no such frame", DeviceCapture.identify(frame.content));
            }
        }
        return duplicated;
    }

    private Findings findings(long agreed, FlowComparison flows, List<String> blindSpots, List<String> warnings) {
        List<String> reasons = new ArrayList<>();
        flows.differences().forEach(difference -> reasons.add(difference.toString()));
        reasons.addAll(blindSpots);
        Difference first = flows.differences().stream()
                .findFirst()
                .map(found -> new Difference(
                        found.port(),
                        Objects.requireNonNullElse(found.frame(), 0L),
                        found.index(),
                        found.field(),
                        found.offset(),
                        found.ours(),
                        found.theirs()))
                .or(() -> blindSpots.stream()
                        .findFirst()
                        .map(why -> Difference.unreadable(
                                captures.values().iterator().next().port, 0, why)))
                .orElse(null);
        return new Findings(agreed, first, flows, reasons, warnings);
    }

    @Override
    public void close() {}
}
