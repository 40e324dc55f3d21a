package dev.switchback.testbed.replay;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the router does with a frame in each state of {@link SwitchWindows}, once it has finished switching. Each state
 * in use has an engine of its own, and an engine whose state has passed is moved on to a new one.
 */
final class SettledStates implements AutoCloseable {
    private static final int MAX_ENGINES = 64;

    /** Time must pass for each frame, or the engine's limit on ICMP errors would never recover. */
    private static final long STEP_NS = 1_000_000;

    private final Configuration router;
    private final ControlSettings settings;
    private final SwitchWindows windows;
    private final boolean sameLegs;
    private final NavigableMap<Integer, Engine> engines = new TreeMap<>();

    /** @param way null if the device must choose our legs, or the outcome is our own router's */
    record Candidate(int state, FrameOutcome outcome, OtherLegs.@Nullable Way way) {}

    private record Engine(ReplayRouter model, @Nullable OtherLegs legs) {}

    SettledStates(Configuration router, ControlSettings settings, SwitchWindows windows, boolean sameLegs) {
        this.router = router;
        this.settings = settings;
        this.windows = windows;
        this.sameLegs = sameLegs;
    }

    boolean exists(int state) {
        return state >= 0 && state <= windows.events.size();
    }

    /** All that may become of a frame in a state. */
    List<Candidate> of(InputFrame input, int state) {
        Engine engine = engine(state);
        engine.model.advance(engine.model.nowNs() + STEP_NS);
        if (engine.legs == null) {
            return List.of(new Candidate(state, engine.model.forward(input.arrival.port(), input.frame()), null));
        }
        List<Candidate> all = new ArrayList<>();
        engine.legs.of(input.arrival).forEach(way -> all.add(new Candidate(state, way.outcome(), way)));
        return all;
    }

    /** The {@link FrameKeys#path} of an outcome, or 0 if it sends nothing. */
    static long path(FrameOutcome outcome, FrameKeys keys) {
        return outcome.sent().isEmpty()
                ? 0
                : keys.path(outcome.port(), outcome.sent().get(0).frame());
    }

    private Engine engine(int state) {
        Engine engine = engines.get(state);
        if (engine != null) {
            return engine;
        }
        int from = 0;
        if (!engines.isEmpty() && engines.firstKey() < Math.min(state, windows.oldest() - 1)) {
            from = engines.firstKey();
            engine = engines.pollFirstEntry().getValue();
        } else {
            engine = newEngine();
        }
        engines.put(state, engine);
        for (SwitchWindows.Event event : windows.events.subList(from, state)) {
            event.changes().forEach(engine.model::apply);
            engine.model.settle();
        }
        if (engine.legs != null) {
            engine.legs.forget();
        }
        return engine;
    }

    private Engine newEngine() {
        if (engines.size() == MAX_ENGINES) {
            throw new InputException(
                    "the device may be in any of more than " + MAX_ENGINES + " states at one time",
                    "Leave more time between the events, or give a shorter --max-outage");
        }
        if (sameLegs) {
            return new Engine(new ReplayRouter(router, OtherLegs.withoutRateLimits(settings), List.of()), null);
        }
        OtherLegs legs = new OtherLegs(router, settings, List.of());
        return new Engine(legs.model, legs);
    }

    @Override
    public void close() {
        engines.values().forEach(engine -> engine.model.close());
    }
}
