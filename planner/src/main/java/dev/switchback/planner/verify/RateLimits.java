package dev.switchback.planner.verify;

import dev.switchback.control.plan.Leg;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The share of its traffic that each rate-limited leg lets through. A limit cuts all its demands alike, and what it
 * cuts is not offered to the limits after it, so the shares are found by repeating the flows until they hold still.
 */
final class RateLimits {
    private static final double STILL = 1e-9;

    private final IdentityHashMap<Leg, Gate> gates = new IdentityHashMap<>();
    private long offers;

    private static final class Gate {
        double offeredBps;
        double passing = 1;
    }

    /** Notes traffic for a leg, and returns the share of it that passes. */
    double offer(@Nullable Leg leg, double rateBps) {
        if (leg == null || leg.rateLimitBps() == 0) {
            return 1;
        }
        offers++;
        Gate gate = gates.computeIfAbsent(leg, unused -> new Gate());
        gate.offeredBps += rateBps;
        return gate.passing;
    }

    /** The share of a leg's traffic that passes, without offering it any. */
    double passing(@Nullable Leg leg) {
        Gate gate = leg == null || leg.rateLimitBps() == 0 ? null : gates.get(leg);
        return gate == null ? 1 : gate.passing;
    }

    /** How often a limited leg has been offered traffic. */
    long offers() {
        return offers;
    }

    /** Sets the shares from what was offered since the last call, and says whether any moved. */
    boolean adjust() {
        boolean moved = false;
        for (Map.Entry<Leg, Gate> entry : gates.entrySet()) {
            Gate gate = entry.getValue();
            double passing = Math.min(1, entry.getKey().rateLimitBps() / gate.offeredBps);
            moved |= Math.abs(passing - gate.passing) > STILL;
            gate.passing = passing;
            gate.offeredBps = 0;
        }
        return moved;
    }
}
