package dev.switchback.testbed.replay;

import dev.switchback.forwarding.Explanation;
import dev.switchback.testbed.replay.FrameMatcher.Match;
import dev.switchback.testbed.replay.FrameMatcher.Pair;
import dev.switchback.testbed.replay.SettledStates.Candidate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Follows each flow through a device, input by input. A flow keeps its leg, and may take another once for each event
 * that changes the legs that it can have.
 */
final class FlowJudge {
    private static final Set<Long> NO_PATH = Set.of(0L);

    final Map<Long, FlowTrack> flows = new LinkedHashMap<>();
    final FlowBalance balance = new FlowBalance();
    long agreed;
    long unchecked;

    private final FrameMatcher.Context context;
    private final SwitchWindows windows;
    private final FlowOutages outages;
    private final FaultTally faults;

    FlowJudge(FrameMatcher.Context context, FlowOutages outages, FaultTally faults) {
        this.context = context;
        this.outages = outages;
        this.faults = faults;
        windows = context.windows();
    }

    void judge(InputFrame input, FrameOutcome ours) {
        windows.advance(input.timeNs);
        FlowTrack flow = flows.computeIfAbsent(
                input.flow, unused -> new FlowTrack(context.frames().usualLatencyNs()));
        FrameMatcher matcher = new FrameMatcher(input, ours, flow, context);
        Match match = matcher.find().orElse(null);
        DeviceFrames.Frame unwanted = match == null ? matcher.forwarded() : null;
        if (match != null) {
            delivered(input, ours, flow, matcher, match);
        } else if (unwanted != null) {
            context.frames().give(unwanted, input);
            String fate = ours.sent().isEmpty() ? ours.fate() : "answered or fragmented";
            faults.add(unwanted, input.index, "extra", "it to be " + fate, DeviceCapture.identify(unwanted.content));
        } else {
            missing(input, ours, flow, matcher);
        }
        context.frames().pass(input);
    }

    void finish() {
        flows.values().forEach(flow -> {
            outages.end(flow, null, FrameOutcome.NO_PORT, 0);
            flow.moves.settle(flow, null, faults);
        });
    }

    private void delivered(InputFrame input, FrameOutcome ours, FlowTrack flow, FrameMatcher matcher, Match match) {
        DeviceFrames.Frame first = claim(input, ours, flow, matcher, match);
        int state = match.candidate().state();
        int actual = windows.actual(input.timeNs);
        if (first.port != match.candidate().outcome().port()) {
            flow.onOtherLeg = true;
            outages.end(flow, null, first.port, 0);
            return;
        }
        // A flow that never left a dead path has not returned early to it.
        boolean unswitched = state < actual || (flow.state < actual && Objects.equals(flow.path, match.path()));
        if (unswitched && isDead(input, matcher, match, actual)) {
            SwitchWindows.Event failure = windows.events.get(Math.min(state, actual - 1));
            flow.misses.add(new FlowOutages.Miss(input, first, failure, true, first.port));
            return;
        }
        outages.end(flow, match.path(), first.port, first.latencyNs(input) - flow.latencyNs);
        flow.latencyNs = first.latencyNs(input);
        if (state < windows.oldest()) {
            FlowMoves.blameTiming(
                    first, "late_switch", windows.events.get(state).deadline(), "the old leg", faults);
        } else if (state > windows.newest()) {
            FlowMoves.blameTiming(
                    first, "early_switch", windows.events.get(state - 1).opening(), "the new leg", faults);
        } else {
            follow(ours, flow, matcher, match, first);
        }
    }

    private boolean isDead(InputFrame input, FrameMatcher matcher, Match match, int actual) {
        return windows.isDark(match.candidate().outcome().port(), input.timeNs)
                || (windows.events.get(actual - 1).failsASignal()
                        && !matcher.paths(actual).contains(match.path()));
    }

    /** Gives the input its frames, reports what is wrong with them, and returns the first. */
    private DeviceFrames.Frame claim(
            InputFrame input, FrameOutcome ours, FlowTrack flow, FrameMatcher matcher, Match match) {
        DeviceFrames.Frame first = null;
        for (Pair pair : match.pairs()) {
            DeviceFrames.Frame theirs = pair.theirs();
            if (theirs == null) {
                faults.add(pair.ours().port(), 1, input.index, "lost", "a fragment", "none");
                continue;
            }
            context.frames().give(theirs, input);
            if (first == null) {
                first = theirs;
                flow.delivered.add(theirs);
            }
            if (pair.onItsPort()) {
                pair.mismatches().forEach(mismatch -> faults.add(theirs, input.index, mismatch));
                agreed += pair.mismatches().isEmpty() ? 1 : 0;
            } else {
                Explanation why = ours.explanation();
                boolean otherLeg = why != null && why.otherPorts().contains(theirs.port);
                faults.add(theirs, input.index, otherLeg ? "leg" : "port", ports(matcher), faults.name(theirs.port));
            }
        }
        return Objects.requireNonNull(first);
    }

    private void follow(
            FrameOutcome ours, FlowTrack flow, FrameMatcher matcher, Match match, DeviceFrames.Frame frame) {
        int state = match.candidate().state();
        boolean steady = windows.oldest() == windows.newest();
        boolean asOurs = match.path() == matcher.path(ours);
        flow.onOtherLeg |= steady && !asOurs;
        // An ICMP error is no leg of its flow, and a program or a policy may move a flow whenever it moves ours.
        if (match.candidate().outcome().dropReason() != null) {
            return;
        }
        boolean strayed =
                flow.path != null && !(context.sameLegs() && asOurs) && !keepsToItsLeg(flow, matcher, match, frame);
        OtherLegs.Way way = match.candidate().way();
        Explanation why = ours.explanation();
        if (steady && way != null && why != null && why.hash().isPresent()) {
            balance.add(state, way, why.hash().getAsInt(), strayed, context.frames().keys);
        }
        if (strayed) {
            return;
        }
        flow.path = match.path();
        flow.port = frame.port;
        flow.state = state;
    }

    /** Whether the flow is where it was, or has moved as an event allows. */
    private boolean keepsToItsLeg(FlowTrack flow, FrameMatcher matcher, Match match, DeviceFrames.Frame frame) {
        int state = match.candidate().state();
        SwitchWindows.Event passed = eventThatFrees(flow, matcher, state);
        if (Objects.equals(flow.path, match.path())) {
            if (state < flow.state) {
                // Its last frame was taken for one that an early switch had left without a leg.
                faults.add(frame.port, 1, null, "lost", "a frame", "none");
            }
            flow.moves.stayed(flow, frame, passed, faults);
        } else if (passed != null) {
            boolean wasLate = flow.moves.isLateOn(match.path());
            flow.moves.settle(flow, matcher.paths(state).contains(flow.path) ? null : passed, faults);
            if (wasLate) {
                flow.moves.stayed(flow, frame, passed, faults);
            }
        } else {
            flow.moves.strayed(flow, frame, match.path(), faults);
            return false;
        }
        return true;
    }

    /**
     * The last event between the flow's state and this one that changes its legs. A flow that was last seen several events
     * ago gets the benefit of the doubt.
     */
    private SwitchWindows.@Nullable Event eventThatFrees(FlowTrack flow, FrameMatcher matcher, int state) {
        for (int from = state - 1; from >= flow.state; from--) {
            if (from < windows.oldest() - 1 || !matcher.paths(from).equals(matcher.paths(from + 1))) {
                return windows.events.get(from);
            }
        }
        return null;
    }

    private void missing(InputFrame input, FrameOutcome ours, FlowTrack flow, FrameMatcher matcher) {
        boolean oursDrops = ours.sent().isEmpty() && ours.darkPort() == FrameOutcome.NO_PORT;
        for (int state = windows.oldest(); state <= windows.newest(); state++) {
            // One leg that drops the frame excuses nothing, or a device could lose any frame of such a group.
            if (oursDrops || (state >= flow.state && matcher.paths(state).equals(NO_PATH))) {
                flow.state = oursDrops ? flow.state : state;
                return;
            }
        }
        boolean pinned = flow.path != null && flow.state == windows.newest();
        List<Candidate> possible = matcher.allowed()
                .filter(candidate -> !candidate.outcome().sent().isEmpty())
                .toList();
        if (possible.stream()
                .anyMatch(candidate ->
                        !context.captured().contains(candidate.outcome().port())
                                && (!pinned || candidate.outcome().dropReason() != null))) {
            unchecked++;
            return;
        }
        int port = ours.sent().isEmpty() ? ours.darkPort() : ours.port();
        flow.misses.add(miss(input, flow, matcher, port));
    }

    /** Looks for the event that changes the frame's legs: the latest that has happened, or else one that is about to. */
    private FlowOutages.Miss miss(InputFrame input, FlowTrack flow, FrameMatcher matcher, int port) {
        int actual = windows.actual(input.timeNs);
        Integer found = null;
        for (int event = Math.max(flow.state, windows.oldest() - 1); event < windows.newest(); event++) {
            boolean better = found == null
                    || (event < actual && windows.events.get(event).isFailure());
            if (better && !matcher.paths(event).equals(matcher.paths(event + 1))) {
                found = event;
            }
        }
        return found == null
                ? new FlowOutages.Miss(input, null, null, false, port)
                : new FlowOutages.Miss(
                        input,
                        null,
                        windows.events.get(found),
                        !matcher.paths(found + 1).contains(flow.path),
                        port);
    }

    private String ports(FrameMatcher matcher) {
        return matcher.allowed()
                .filter(candidate -> !candidate.outcome().sent().isEmpty())
                .map(candidate -> faults.name(candidate.outcome().port()))
                .distinct()
                .sorted()
                .collect(Collectors.joining(" or "));
    }
}
