package dev.switchback.forwarding.group;

import com.google.auto.service.AutoService;

/** The policy named {@code standard}: the orders of whichever case applies. Public for the service loader. */
@AutoService(ReroutePolicy.class)
public final class StandardPolicy implements ReroutePolicy {
    static final StandardPolicy INSTANCE = new StandardPolicy();

    @Override
    public String name() {
        return "standard";
    }

    @Override
    public Decider attach(Split split) {
        return situation -> split.preference(split.activeCase(situation::isDown, situation::isLive));
    }

    @Override
    public boolean reacts(Split split) {
        return split.cases() > 0;
    }
}
