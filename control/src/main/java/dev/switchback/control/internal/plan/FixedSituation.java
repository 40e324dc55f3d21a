package dev.switchback.control.internal.plan;

import dev.switchback.forwarding.group.ReroutePolicy;
import java.util.function.IntPredicate;

/** What a policy is shown when it is asked about a state outside any router. No time passes in it. */
public record FixedSituation(IntPredicate signalDown, IntPredicate legLive) implements ReroutePolicy.Situation {
    @Override
    public long nowNs() {
        return 0;
    }

    @Override
    public boolean isDown(int signal) {
        return signalDown.test(signal);
    }

    @Override
    public boolean isLive(int leg) {
        return legLive.test(leg);
    }

    @Override
    public void wakeAt(long timeNs) {
        // Nobody asks again.
    }
}
