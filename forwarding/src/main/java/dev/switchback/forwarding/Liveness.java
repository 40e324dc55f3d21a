package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.table.internal.Signals;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A leg is live if its own signals are up, and its next hop is up or has a live bypass. A packet takes at most one
 * bypass, so a bypass's own legs get none. Scratch space for one thread.
 */
final class Liveness implements IntPredicate {
    private final Signals signals;
    private Bypasses bypasses;
    private int trafficClass;
    private Leg[] legs = {};
    private boolean mayBypass;

    Liveness(RouterState state) {
        this.signals = state.signals;
        this.bypasses = state.snapshot.bypasses();
    }

    /** With {@link Tables#ANY_CLASS}, a bypass for any one class will do. */
    void use(Bypasses table, int ofClass) {
        // Storing a reference costs a collector's barrier, and the table seldom changes.
        if (bypasses != table) {
            bypasses = table;
        }
        trafficClass = ofClass;
    }

    /** Makes {@link #test} speak of this group's legs. */
    Liveness of(InstalledGroup installed) {
        legs = installed.group.legs;
        mayBypass = !installed.isBypass;
        return this;
    }

    @Override
    public boolean test(int leg) {
        return isLive(legs[leg], mayBypass);
    }

    boolean isLive(Leg leg, boolean orByBypass) {
        for (int signal : leg.signals) {
            if (!signals.isUp(signal)) {
                return false;
            }
        }
        return isUsable(leg.hop, orByBypass);
    }

    boolean isUsable(@Nullable NextHop hop, boolean orByBypass) {
        return hop == null || signals.isUp(hop.signal()) || (orByBypass && hasLiveBypass(hop));
    }

    boolean hasLiveBypass(NextHop hop) {
        if (trafficClass != Tables.ANY_CLASS) {
            return hasLiveLeg(bypasses.serving(hop.id, trafficClass));
        }
        for (int each = 0; each < Mpls.CLASSES; each++) {
            if (hasLiveLeg(bypasses.serving(hop.id, each))) {
                return true;
            }
        }
        return false;
    }

    private boolean hasLiveLeg(@Nullable InstalledGroup bypass) {
        if (bypass != null) {
            for (Leg leg : bypass.group.legs) {
                if (isLive(leg, false)) {
                    return true;
                }
            }
        }
        return false;
    }
}
