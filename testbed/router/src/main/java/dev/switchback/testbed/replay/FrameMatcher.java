package dev.switchback.testbed.replay;

import dev.switchback.testbed.replay.SettledStates.Candidate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the device's frames for one input, and the outcome among those that it may have which explains them best. */
final class FrameMatcher {
    private final InputFrame input;
    private final FrameOutcome ours;
    private final FlowTrack flow;
    private final Context context;
    private final Map<Integer, List<Candidate>> byState = new HashMap<>();

    /** What all inputs share. */
    record Context(
            DeviceFrames frames,
            SettledStates states,
            SwitchWindows windows,
            FrameDiff diff,
            Set<Integer> captured,
            boolean sameLegs) {}

    /** A frame of an outcome, and the device's frame with the same packet if there is one. */
    record Pair(FrameOutcome.Sent ours, DeviceFrames.@Nullable Frame theirs, List<FrameDiff.Mismatch> mismatches) {
        boolean onItsPort() {
            return theirs != null && theirs.port == ours.port();
        }
    }

    /** An outcome, of which the device sent at least one packet on some port. */
    record Match(Candidate candidate, long path, List<Pair> pairs) {
        private static final int MISSING = 100;
        private static final int MISPLACED = 10_000;

        /** 0 if the device did exactly this. */
        int distance() {
            return pairs.stream()
                    .mapToInt(pair ->
                            pair.theirs == null ? MISSING : pair.onItsPort() ? pair.mismatches.size() : MISPLACED)
                    .sum();
        }
    }

    FrameMatcher(InputFrame input, FrameOutcome ours, FlowTrack flow, Context context) {
        this.input = input;
        this.ours = ours;
        this.flow = flow;
        this.context = context;
    }

    /** The outcomes of a state. While nothing is switching, our router's own holds, with its rate limits and timers. */
    List<Candidate> candidates(int state) {
        return byState.computeIfAbsent(state, unused -> {
            boolean steady = state == context.windows.oldest() && state == context.windows.newest();
            return steady && (context.sameLegs || ours.choices().isEmpty())
                    ? List.of(new Candidate(state, ours, null))
                    : context.states.of(input, state);
        });
    }

    /** The outcomes of every state that is allowed now. */
    Stream<Candidate> allowed() {
        return IntStream.rangeClosed(context.windows.oldest(), context.windows.newest())
                .boxed()
                .flatMap(state -> candidates(state).stream());
    }

    Set<Long> paths(int state) {
        Set<Long> paths = new HashSet<>();
        candidates(state).forEach(candidate -> paths.add(path(candidate.outcome())));
        return paths;
    }

    long path(FrameOutcome outcome) {
        return SettledStates.path(outcome, context.frames.keys);
    }

    /** The best match, or none if the device sent nothing for the input. A state that is not allowed needs an exact one. */
    Optional<Match> find() {
        Optional<Match> best = best(allowed());
        if (best.isPresent() && best.get().distance() == 0) {
            return best;
        }
        Candidate own = new Candidate(context.windows.actual(input.timeNs), ours, null);
        return best(Stream.concat(Stream.of(own), neighbours().flatMap(state -> candidates(state).stream())))
                .filter(match -> match.distance() == 0)
                .or(() -> best)
                .or(this::damaged);
    }

    /** The device's frame with the input's own packet, whatever we would have done with that. */
    DeviceFrames.@Nullable Frame forwarded() {
        return frame(input.packet);
    }

    private Stream<Integer> neighbours() {
        return Stream.of(context.windows.oldest() - 1, context.windows.newest() + 1)
                .filter(context.states::exists);
    }

    /** Of equal matches, the one that changes the flow least. */
    private Optional<Match> best(Stream<Candidate> candidates) {
        return candidates
                .map(this::match)
                .filter(match -> match.pairs.stream().anyMatch(pair -> pair.theirs != null))
                .min(Comparator.comparingInt(Match::distance)
                        .thenComparing(match -> match.candidate.state() < flow.state)
                        .thenComparing(match -> match.candidate.state() == flow.state && !isFlowsPath(match)));
    }

    private boolean isFlowsPath(Match match) {
        return flow.path == null || flow.path == match.path;
    }

    private Match match(Candidate candidate) {
        List<Pair> pairs = new ArrayList<>(1);
        for (FrameOutcome.Sent sent : candidate.outcome().sent()) {
            DeviceFrames.Frame theirs = frame(context.frames.keys.packet(sent.frame()));
            if (theirs != null || context.captured.contains(sent.port())) {
                pairs.add(pair(sent, theirs));
            }
        }
        return new Match(candidate, path(candidate.outcome()), pairs);
    }

    private Pair pair(FrameOutcome.Sent sent, DeviceFrames.@Nullable Frame theirs) {
        return new Pair(
                sent,
                theirs,
                theirs != null && theirs.port == sent.port()
                        ? context.diff.all(sent.frame(), theirs.content)
                        : List.of());
    }

    private DeviceFrames.@Nullable Frame frame(long packet) {
        return context.frames.find(packet, input, flow.latencyNs, () -> {
            Set<Long> paths = new HashSet<>();
            allowed().forEach(candidate -> paths.add(path(candidate.outcome())));
            neighbours().forEach(state -> paths.addAll(paths(state)));
            return paths;
        });
    }

    /** A frame whose packet is no input's, near the right time, on a right port and with nearly the right bytes. */
    private Optional<Match> damaged() {
        List<Match> found = new ArrayList<>();
        for (DeviceFrames.Frame suspect :
                context.frames.unknownAround(input.frame().timeNs() + flow.latencyNs)) {
            allowed()
                    .filter(candidate -> candidate.outcome().port() == suspect.port)
                    .forEach(candidate -> {
                        FrameOutcome.Sent sent = candidate.outcome().sent().get(0);
                        if (context.diff.resemble(sent.frame(), suspect.content)) {
                            found.add(new Match(candidate, path(candidate.outcome()), List.of(pair(sent, suspect))));
                        }
                    });
        }
        return found.stream().min(Comparator.comparingInt(Match::distance));
    }
}
