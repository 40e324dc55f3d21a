package dev.switchback.control;

import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.ReroutePolicy;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.TreeMap;

/** The settings of one router that are no part of a plan: its engine, device, BFD timers and keys. Immutable. */
public final class ControlSettings {
    private static final long MAX_WAIT_NS = 86_400_000_000_000L;

    final Builder values;

    private ControlSettings(Builder values) {
        this.values = values;
    }

    /** Starts from the defaults, which each method of the builder states. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts from these settings. */
    public Builder toBuilder() {
        return values.copy();
    }

    /** The engine's settings, before its tables are sized. */
    public RouterConfig engine() {
        return values.engine;
    }

    /** The hardware that it imitates. */
    public Device device() {
        return values.device;
    }

    /** The timers of sessions that have none of their own. */
    public BfdTimers bfd() {
        return values.bfd;
    }

    /**
     * Gathers settings. Times are in nanoseconds, from 0 to 24 hours. A value out of range throws {@link InputException}
     * at once, and the name of a signal that has no BFD session does so when the loop is made. Not thread-safe.
     */
    public static final class Builder {
        RouterConfig engine = RouterConfig.builder().build();
        Device device = Device.IDEAL;
        long seed = 1;
        Start start = Start.COLD;
        long graceNs = 5_000_000_000L;
        BfdTimers bfd = BfdTimers.of(10_000_000, 3);
        final Map<String, BfdTimers> timersBySignal = new TreeMap<>();
        final Map<String, BfdKey> keysBySignal = new TreeMap<>();
        boolean adminDownIsFailure = true;
        OptionalLong holdOffNs = OptionalLong.empty();
        OptionalLong waitToRestoreNs = OptionalLong.empty();
        boolean revertive = true;
        ReroutePolicy policy = ReroutePolicy.standard();
        ClassLoader plugins = Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), ReroutePolicy.class.getClassLoader());
        double rateLimitScale = 1;
        boolean rewritesInOrder;
        Map<Integer, Integer> interfaceMtus = Map.of();

        private Builder() {}

        /** The engine's settings. Its table sizes are raised to fit the first tables with a quarter to spare. */
        public Builder engine(RouterConfig config) {
            engine = config;
            return this;
        }

        /** The hardware to imitate; ideal unless set. */
        public Builder device(Device imitated) {
            device = imitated;
            return this;
        }

        /** The seed of jitter, phases, discriminators and sequence numbers; 1 unless set. Give each router its own. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** {@link Start#COLD} unless set. */
        public Builder start(Start how) {
            start = how;
            return this;
        }

        /**
         * How long a path counts as alive before its session has come Up: after {@link Start#WARM}, for sessions that
         * new tables add, and for the first packet after {@link Start#UP}. 5 s unless set.
         */
        public Builder graceNs(long timeNs) {
            graceNs = waitNs("the grace time", timeNs);
            return this;
        }

        /** The timers of every session that has none of its own; 10 ms times 3 unless set. */
        public Builder bfd(BfdTimers timers) {
            bfd = timers;
            return this;
        }

        /** The timers of one signal's session. */
        public Builder bfd(String signal, BfdTimers timers) {
            timersBySignal.put(signal, timers);
            return this;
        }

        /** Authenticates one signal's session, and the notices on its link. */
        public Builder bfdKey(String signal, BfdKey key) {
            keysBySignal.put(signal, key);
            return this;
        }

        /** Whether traffic leaves a path whose session is administratively down at either end; true unless set. */
        public Builder adminDownIsFailure(boolean failure) {
            adminDownIsFailure = failure;
            return this;
        }

        /** Replaces the plan's hold-off on every BFD and carrier signal. Notices carry its effect to other routers. */
        public Builder holdOffNs(long timeNs) {
            holdOffNs = OptionalLong.of(waitNs("the hold-off", timeNs));
            return this;
        }

        /** Replaces the plan's wait to restore on every BFD and carrier signal. */
        public Builder waitToRestoreNs(long timeNs) {
            waitToRestoreNs = OptionalLong.of(waitNs("the wait to restore", timeNs));
            return this;
        }

        /**
         * With false, a BFD or carrier signal that has fallen stays down until {@link ControlLoop#revert}, or until a
         * second failure leaves one of its groups with no leg. True unless set.
         */
        public Builder revertive(boolean reverts) {
            revertive = reverts;
            return this;
        }

        /** The policy of groups that name none; the standard one unless set. */
        public Builder policy(ReroutePolicy fallback) {
            policy = fallback;
            return this;
        }

        /** Where to find the policies that groups name; the thread's context class loader unless set. */
        public Builder plugins(ClassLoader loader) {
            plugins = loader;
            return this;
        }

        /** Multiplies every rate limit by a finite factor above 0, for traffic that is scaled down; 1 unless set. */
        public Builder rateLimitScale(double factor) {
            if (!(factor > 0 && Double.isFinite(factor))) {
                throw new InputException("the scale of rate limits is " + factor, "Give one above 0");
            }
            rateLimitScale = factor;
            return this;
        }

        /**
         * Whether each write of the device takes effect when it is made, so that flows come back one after another. Unless
         * this is set, they all do with the last. The loop's thread then sets each entry that depends on a signal twice, which
         * suits virtual time, and not a full table in real time.
         */
        public Builder rewritesInOrder(boolean inOrder) {
            rewritesInOrder = inOrder;
            return this;
        }

        /**
         * Gives the MTUs of the Linux interfaces that ports stand on, by the ports' numbers (none). Linux counts every VLAN tag
         * but an outer 802.1Q one against that MTU, so next hops with such tags get a smaller one.
         */
        public Builder interfaceMtus(Map<Integer, Integer> byPort) {
            interfaceMtus = Map.copyOf(byPort);
            return this;
        }

        /** The settings as they stand. */
        public ControlSettings build() {
            return new ControlSettings(copy());
        }

        private Builder copy() {
            Builder copy = new Builder()
                    .engine(engine)
                    .device(device)
                    .seed(seed)
                    .start(start)
                    .graceNs(graceNs)
                    .bfd(bfd)
                    .adminDownIsFailure(adminDownIsFailure)
                    .revertive(revertive)
                    .policy(policy)
                    .plugins(plugins)
                    .rewritesInOrder(rewritesInOrder)
                    .interfaceMtus(interfaceMtus)
                    .rateLimitScale(rateLimitScale);
            copy.timersBySignal.putAll(timersBySignal);
            copy.keysBySignal.putAll(keysBySignal);
            copy.holdOffNs = holdOffNs;
            copy.waitToRestoreNs = waitToRestoreNs;
            return copy;
        }

        private static long waitNs(String what, long timeNs) {
            if (timeNs < 0 || timeNs > MAX_WAIT_NS) {
                throw new InputException(what + " is " + timeNs + " ns", "Give one from 0 to 24h");
            }
            return timeNs;
        }
    }
}
