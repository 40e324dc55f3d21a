package dev.switchback.forwarding.group;

import com.google.auto.service.AutoService;

/**
 * The policy named {@code modulo}: whenever the live legs change, all buckets are dealt to them again in turn. It is the
 * modulo-N method of RFC 2992, and moves most flows. Public for the service loader.
 */
@AutoService(ReroutePolicy.class)
public final class ModuloPolicy implements ReroutePolicy {
    @Override
    public String name() {
        return "modulo";
    }

    @Override
    public Decider attach(Split split) {
        Selection carriers = new Selection(split.legs());
        return situation -> {
            Preference planned = split.preference(split.activeCase(situation::isDown, situation::isLive));
            carriers.select(planned, situation::isLive);
            if (carriers.size() <= 1) {
                return planned;
            }
            int[] legs = RoundRobin.deal(carriers, split.buckets());
            return RoundRobin.firstLegs(split, bucket -> legs[bucket]);
        };
    }
}
