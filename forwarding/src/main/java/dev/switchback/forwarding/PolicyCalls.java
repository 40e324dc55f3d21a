package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.group.StandardPolicy;
import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Calls the groups' policies, keeps them out of their router meanwhile, and answers their questions. */
final class PolicyCalls implements ReroutePolicy.Situation {
    final RecordLiveness liveness = new RecordLiveness();

    private final RouterState state;
    private final IntPredicate signalIsDown = this::isDown;
    private final IntPredicate legIsLive = this::isLegLive;
    private volatile long nowNs;
    private @Nullable InstalledGroup asked;
    private long requestedWakeNs;

    PolicyCalls(RouterState state) {
        this.state = state;
        liveness.useVersion(Long.MAX_VALUE);
    }

    /** From any thread. */
    void setTime(long timeNs) {
        nowNs = timeNs;
    }

    /** Runs a policy's own code. */
    <T> T guarded(Supplier<T> policyCode) {
        state.policyThread = Thread.currentThread();
        try {
            return policyCode.get();
        } finally {
            state.policyThread = null;
        }
    }

    /** A group's orders now. {@link #requestedWakeNs} then says when to ask again. */
    Preference decide(InstalledGroup installed, ReroutePolicy.Decider decider) {
        ReroutePolicy policy = installed.group.policy();
        requestedWakeNs = Long.MAX_VALUE;
        asked = installed;
        state.policyThread = Thread.currentThread();
        Preference preference;
        try {
            preference = decider.decide(this);
        } finally {
            state.policyThread = null;
            if (policy instanceof StandardPolicy) {
                asked = null;
            } else {
                endCall();
            }
        }
        Split split = installed.group.split();
        if (preference.legs() != split.legs() || preference.buckets() != split.buckets()) {
            throw new IllegalStateException("the policy '" + guarded(policy::name) + "' gave " + preference.legs()
                    + " legs and " + preference.buckets() + " buckets to a group with " + split.legs() + " and "
                    + split.buckets());
        }
        return preference;
    }

    /** The case that applies to a group now, or {@link Split#BASE}. */
    int activeCase(InstalledGroup installed) {
        asked = installed;
        try {
            return installed.group.split().activeCase(signalIsDown, legIsLive);
        } finally {
            asked = null;
        }
    }

    /** A policy may have shared its situation with other threads, which must not read records after they are freed. */
    private synchronized void endCall() {
        asked = null;
    }

    long requestedWakeNs() {
        return requestedWakeNs;
    }

    @Override
    public long nowNs() {
        return nowNs;
    }

    @Override
    public boolean isDown(int signal) {
        askedGroup();
        return !state.tables.signals.isUp(state.checkSignal(signal));
    }

    @Override
    public boolean isLive(int leg) {
        if (state.policyThread == Thread.currentThread()) {
            return isLegLive(leg);
        }
        synchronized (this) {
            InstalledGroup installed = askedGroup();
            if (installed.group.policy() instanceof StandardPolicy) {
                throw stale();
            }
            return isLegLive(installed, leg);
        }
    }

    private boolean isLegLive(int leg) {
        return isLegLive(askedGroup(), leg);
    }

    private boolean isLegLive(InstalledGroup installed, int leg) {
        Objects.checkIndex(leg, installed.group.legs.length);
        return liveness.isLive(
                liveness.leg(installed.record, leg), installed.inBypass ? Liveness.NO_BYPASS : Liveness.SOME_CLASS);
    }

    /** A time that is not later becomes the next nanosecond. After the last there is none. */
    @Override
    public void wakeAt(long timeNs) {
        long now = nowNs;
        if (now != Long.MAX_VALUE) {
            requestedWakeNs = Math.min(requestedWakeNs, Math.max(timeNs, now + 1));
        }
    }

    private InstalledGroup askedGroup() {
        InstalledGroup installed = asked;
        if (installed == null) {
            throw stale();
        }
        return installed;
    }

    private static IllegalStateException stale() {
        return new IllegalStateException("a Situation is valid only during the call that it was passed to");
    }
}
