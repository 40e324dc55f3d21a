package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.internal.Liveness;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The engine's liveness function over the records of one router's tables. Next hops and groups go by their positions,
 * and a leg by its group's position and its own. For one thread.
 */
public final class PlanLiveness extends Liveness {
    private static final long ENTRY_LEG = Long.MAX_VALUE;

    private final RouterTables tables;
    private final IntPredicate signalDown;
    private @Nullable Leg entryLeg;

    /** The predicate says whether the signal at a position is down. */
    public PlanLiveness(RouterTables tables, IntPredicate signalDown) {
        this.tables = tables;
        this.signalDown = signalDown;
    }

    /** Whether any leg of these tables is live, for a class from 0 to 7, {@link #SOME_CLASS} or {@link #NO_BYPASS}. */
    public boolean isLive(Leg leg, int trafficClass) {
        entryLeg = leg;
        return isLive(ENTRY_LEG, trafficClass);
    }

    @Override
    protected boolean ownSignalsAreUp(long leg) {
        List<Integer> signals = record(leg).signals();
        for (int i = 0; i < signals.size(); i++) {
            if (signalDown.test(signals.get(i))) {
                return false;
            }
        }
        return true;
    }

    @Override
    protected long nextHop(long leg) {
        return Math.max(NONE, record(leg).nextHop());
    }

    @Override
    protected long nextGroup(long leg) {
        return Legs.groupOf(record(leg));
    }

    @Override
    protected boolean isUp(long hop) {
        int signal = tables.nextHops().get((int) hop).signal();
        return signal == RouterTables.NONE || !signalDown.test(signal);
    }

    @Override
    protected long bypass(long hop, int trafficClass) {
        return Legs.bypassOf(tables.nextHops().get((int) hop), trafficClass);
    }

    @Override
    protected int legCount(long group) {
        return tables.groups().get((int) group).members().size();
    }

    @Override
    protected long leg(long group, int index) {
        return group << Integer.SIZE | index;
    }

    @Override
    protected int minLiveLegs(long group) {
        return Math.max(1, tables.groups().get((int) group).minLiveLegs());
    }

    private Leg record(long leg) {
        return leg == ENTRY_LEG
                ? Objects.requireNonNull(entryLeg)
                : tables.groups()
                        .get((int) (leg >>> Integer.SIZE))
                        .members()
                        .get((int) leg)
                        .leg();
    }
}
