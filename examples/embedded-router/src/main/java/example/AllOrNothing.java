package example;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import java.util.stream.IntStream;

/** Leaves a bundle as soon as one of its legs dies, for the legs of weight 0, since the rest could not carry the load. */
public final class AllOrNothing implements ReroutePolicy {
    @Override
    public String name() {
        return "all-or-nothing";
    }

    @Override
    public Decider attach(Split split) {
        Preference bundle = split.preference(Split.BASE);
        Preference spares = split.reweighted(IntStream.range(0, split.legs())
                .mapToDouble(leg -> bundle.weight(leg) == 0 ? 1 : 0)
                .toArray());
        return now -> IntStream.range(0, split.legs()).allMatch(leg -> bundle.weight(leg) == 0 || now.isLive(leg))
                ? bundle
                : spares;
    }
}
