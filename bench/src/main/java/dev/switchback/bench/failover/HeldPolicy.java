package dev.switchback.bench.failover;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import org.jspecify.annotations.Nullable;

/** A policy that can be kept from deciding, to show what frames do before their groups have changed their case. */
final class HeldPolicy implements ReroutePolicy {
    private final ReroutePolicy policy;
    boolean held;

    HeldPolicy(ReroutePolicy policy) {
        this.policy = policy;
    }

    @Override
    public String name() {
        return policy.name();
    }

    @Override
    public boolean reacts(Split split) {
        return policy.reacts(split);
    }

    @Override
    public Decider attach(Split split) {
        Decider decider = policy.attach(split);
        return new Decider() {
            private @Nullable Preference last;

            @Override
            public Preference decide(Situation situation) {
                if (last == null || !held) {
                    last = decider.decide(situation);
                }
                return last;
            }
        };
    }
}
