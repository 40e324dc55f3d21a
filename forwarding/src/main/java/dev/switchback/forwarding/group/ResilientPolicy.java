package dev.switchback.forwarding.group;

import com.google.auto.service.AutoService;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The policy named {@code resilient}: buckets are dealt to the legs in turn, and each keeps its leg for as long as that
 * carries any traffic. Only the others are dealt again, by the present weights. Unlike the standard policy, it moves no
 * flow to reach the weights of a case. Public for the service loader.
 */
@AutoService(ReroutePolicy.class)
public final class ResilientPolicy implements ReroutePolicy {
    /** The name by which users choose it. */
    public static final String NAME = "resilient";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Decider attach(Split split) {
        Selection carriers = new Selection(split.legs());
        carriers.select(split.preference(Split.BASE), leg -> true);
        int[] home = RoundRobin.deal(carriers, split.buckets());
        return situation -> {
            Preference planned = split.preference(split.activeCase(situation::isDown, situation::isLive));
            carriers.select(planned, situation::isLive);
            if (carriers.size() <= 1) {
                return planned;
            }
            BitSet carrying = new BitSet();
            IntStream.range(0, carriers.size()).map(carriers::leg).forEach(carrying::set);
            // A leg's buckets lie evenly over the standard orders, so those share them out by weight, and always alike.
            return RoundRobin.firstLegs(
                    split, bucket -> carrying.get(home[bucket]) ? home[bucket] : carriers.legOf(bucket));
        };
    }
}
