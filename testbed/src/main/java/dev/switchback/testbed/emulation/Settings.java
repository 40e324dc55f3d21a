package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.testbed.internal.PerRouterName;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How a network is emulated, apart from its faults. Immutable, and safe for any thread. */
public final class Settings {
    /** BFD at 10 ms x 3, ideal devices, and four flows per demand that each send a probe every millisecond. */
    public static final Settings DEFAULT = builder().build();

    static final long UNSET = -1;

    /** Probes stand for a demand but not for its rate, so rate limits are raised out of their reach. */
    static final double UNPOLICED = 1e9;

    /** Plans count no labels, but the engine meters them, and on so small a frame one would cost 6%. */
    private static final double LABEL_ALLOWANCE = (Probe.BYTES + 4.0) / Probe.BYTES;

    final ProbeSettings probeSettings;
    final long bfdIntervalNs;
    final int bfdMultiplier;
    final long holdOffNs;
    final long waitToRestoreNs;
    final boolean revertive;
    final Devices devices;
    final RouterCode code;
    final long queueNs;
    final long durationNs;
    final int trials;
    final boolean everyProbe;

    /** Null unless it was asked for or refused. */
    final @Nullable Boolean worstCase;

    private Settings(Builder given) {
        probeSettings = new ProbeSettings(
                given.flowsPerDemand,
                given.probeIntervalNs,
                given.trafficScale,
                given.sampledDemands,
                given.seed,
                given.burst);
        bfdIntervalNs = given.bfdIntervalNs;
        bfdMultiplier = given.bfdMultiplier;
        holdOffNs = given.holdOffNs;
        waitToRestoreNs = given.waitToRestoreNs;
        revertive = given.revertive;
        devices = given.devices;
        code = new RouterCode(given.hash, given.policies, given.programs);
        queueNs = given.queueNs;
        durationNs = given.durationNs;
        trials = given.trials;
        everyProbe = given.everyProbe;
        worstCase = given.worstCase;
    }

    private Settings(Settings other, Devices devices) {
        probeSettings = other.probeSettings;
        bfdIntervalNs = other.bfdIntervalNs;
        bfdMultiplier = other.bfdMultiplier;
        holdOffNs = other.holdOffNs;
        waitToRestoreNs = other.waitToRestoreNs;
        revertive = other.revertive;
        code = other.code;
        queueNs = other.queueNs;
        durationNs = other.durationNs;
        trials = other.trials;
        everyProbe = other.everyProbe;
        worstCase = other.worstCase;
        this.devices = devices;
    }

    /** These settings, with the devices that a network names for the routers that have none here. */
    Settings in(Network network) {
        Devices all = devices.withThoseOf(network);
        return all.equals(devices) ? this : new Settings(this, all);
    }

    /** Returns a builder that starts from the values of {@link #DEFAULT}. */
    public static Builder builder() {
        return new Builder();
    }

    /** The routers' limits and timing. */
    public Devices devices() {
        return devices;
    }

    /** The name of the reroute policy for groups that name none. */
    public String policy() {
        return Objects.requireNonNull(code.policies().common());
    }

    /** The same for one router, by its number from 0. */
    public String policy(int node) {
        return code.policy(node);
    }

    /**
     * Returns the settings of one router's control loop, so that a router on real ports can behave like the emulated
     * one. The hash seed depends only on the router's number, so {@code forward} chooses the same legs.
     *
     * @param node the router's number in the network, from 0
     * @param plugins where the hash, the policy and any packet program are looked up
     * @throws IllegalArgumentException if that class loader lacks one of them
     */
    public ControlSettings.Builder control(int node, ClassLoader plugins) {
        ControlSettings.Builder control = ControlSettings.builder()
                .engine(code.engine(node, plugins).build())
                .policy(ReroutePolicy.named(code.policy(node), plugins))
                .device(devices.of(node))
                .plugins(plugins)
                .bfd(BfdTimers.of(bfdIntervalNs, bfdMultiplier))
                .revertive(revertive);
        if (holdOffNs != UNSET) {
            control.holdOffNs(holdOffNs);
        }
        if (waitToRestoreNs != UNSET) {
            control.waitToRestoreNs(waitToRestoreNs);
        }
        double scale = probeSettings.trafficScale();
        return control.rateLimitScale(scale == 0 ? UNPOLICED : scale * LABEL_ALLOWANCE);
    }

    /** Every value that bears on a result, so that equal text means equal settings. Sweep folders depend on it. */
    @Override
    public String toString() {
        return SettingsText.of(this) + (worstCase == null ? "" : " worst-case=" + worstCase);
    }

    /** Collects settings, on one thread. A bad value throws {@link InputException}, at once or from {@link #build}. */
    public static final class Builder {
        private int flowsPerDemand = ProbeSettings.DEFAULT.flowsPerDemand();
        private long probeIntervalNs = ProbeSettings.DEFAULT.intervalNs();
        private double trafficScale;
        private int sampledDemands;
        private long seed = ProbeSettings.DEFAULT.seed();
        private long bfdIntervalNs = 10_000_000;
        private int bfdMultiplier = 3;
        private long holdOffNs = UNSET;
        private long waitToRestoreNs = UNSET;
        private boolean revertive = true;
        private Devices devices = Devices.IDEAL;
        private String hash = RouterCode.STANDARD_HASH;
        private PerRouterName policies = PerRouterName.NONE.withCommon(RouterCode.STANDARD_POLICY);
        private PerRouterName programs = PerRouterName.NONE;
        private int burst = 1;
        private long queueNs = 20_000_000;
        private long durationNs = UNSET;
        private int trials = 1;
        private boolean everyProbe;
        private @Nullable Boolean worstCase;

        private Builder() {}

        /**
         * Sets the timers of every BFD session. The default is 10 ms x 3.
         *
         * @param intervalNs from 100 µs to 1 min; it is rounded down to whole microseconds, as BFD packets carry it
         * @param multiplier the detect multiplier, from 1 to 255
         */
        public Builder bfd(long intervalNs, int multiplier) {
            SettingRanges.checkBfd(intervalNs, multiplier);
            bfdIntervalNs = intervalNs / 1000 * 1000;
            bfdMultiplier = multiplier;
            return this;
        }

        /**
         * Sets how long a BFD session or a port must stay down before its signal goes down, from 0 to 1 h. The default
         * is the plan's.
         */
        public Builder holdOffNs(long timeNs) {
            holdOffNs = SettingRanges.time("hold-off", timeNs, 0);
            return this;
        }

        /**
         * Sets how long a BFD session or a port must stay up before its signal comes up again, from 0 to 1 h. The
         * default is the plan's.
         */
        public Builder waitToRestoreNs(long timeNs) {
            waitToRestoreNs = SettingRanges.time("wait to restore", timeNs, 0);
            return this;
        }

        /** Sets whether traffic returns to its original path after a repair. By default it does. */
        public Builder revertive(boolean goesBack) {
            revertive = goesBack;
            return this;
        }

        /** Sets the routers' limits and timing. The default is {@link Devices#IDEAL}. */
        public Builder devices(Devices hardware) {
            devices = hardware;
            return this;
        }

        /** Names the flow hash, which is built in or on the class path. The default is {@code fast}. */
        public Builder hash(String name) {
            hash = name;
            return this;
        }

        /** Names the reroute policy for groups that name none. The default is {@code standard}. */
        public Builder policy(String name) {
            policies = policies.withCommon(name);
            return this;
        }

        /** The same for one router, by its number from 0. */
        public Builder policy(int node, String name) {
            policies = policies.with(node, name);
            return this;
        }

        /** Names a packet program on the class path for every router. By default there is none. */
        public Builder program(String name) {
            programs = programs.withCommon(name);
            return this;
        }

        /** The same for one router, by its number from 0. */
        public Builder program(int node, String name) {
            programs = programs.with(node, name);
            return this;
        }

        /** Has each flow send this many probes, 1 µs apart, in each probe interval. The default is 1. */
        public Builder burst(int probes) {
            burst = probes;
            return this;
        }

        /** Sets how many flows represent each demand, from 1 to 10,000. The default is 4. */
        public Builder flowsPerDemand(int count) {
            flowsPerDemand = count;
            return this;
        }

        /**
         * Sets the time between a flow's probes, from 1 µs to 1 s. It is the resolution of an outage. The default is 1
         * ms.
         */
        public Builder probeIntervalNs(long timeNs) {
            probeIntervalNs = timeNs;
            return this;
        }

        /**
         * Makes the flows send at their demands' rates, through drop-tail queues.
         *
         * @param factor multiplies all rates and capacities, and is at most 1; 0, the default, sends probes that never
         *     queue
         */
        public Builder trafficScale(double factor) {
            trafficScale = factor;
            return this;
        }

        /**
         * Sets how much a queue holds under scaled traffic, as a time at its link's rate, from 0 to 1 h. The default is
         * 20 ms. A queue never holds fewer than 64 frames.
         */
        public Builder queueNs(long timeNs) {
            queueNs = SettingRanges.time("queue", timeNs, 0);
            return this;
        }

        /**
         * Sends only this many demands, picked by the seed. The default, 0, sends all. A sample cannot be combined with
         * {@link #trafficScale}.
         */
        public Builder sampledDemands(int count) {
            sampledDemands = count;
            return this;
        }

        /** Sets how long the flows send, from 1 ns to 1 h. By default they send until the network has settled. */
        public Builder durationNs(long timeNs) {
            durationNs = SettingRanges.time("duration", timeNs, 1);
            return this;
        }

        /**
         * Sets how often the run is repeated with other phases of BFD, from 1 (the default) to 10,000. The result
         * reports the worst.
         */
        public Builder trials(int count) {
            trials = SettingRanges.trials(count);
            return this;
        }

        /** Sets whether the worst cut, BFD phase and leg are run. By default they are only in a sweep or a comparison. */
        public Builder worstCase(boolean on) {
            worstCase = on;
            return this;
        }

        /** Sets whether each probe is sent by itself, and not in a train. That is slower, and changes no result. */
        public Builder everyProbe(boolean on) {
            everyProbe = on;
            return this;
        }

        /** Sets the seed of the flows' ports, of all phases and of random loss. The default is 1. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /**
         * Returns the settings. The hash, the policies and the programs are looked up on this thread's context class loader.
         *
         * @throws InputException if a value is out of range, or one of those is not found
         */
        public Settings build() {
            Settings settings = new Settings(this);
            settings.code.check();
            return settings;
        }
    }
}
