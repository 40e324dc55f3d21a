package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.internal.meter.Probing;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** How a network is emulated, apart from its faults. Immutable, and safe for any thread. */
public final class Settings {
    /** BFD at 10 ms x 3, ideal devices, and four flows per demand that each send a probe every millisecond. */
    public static final Settings DEFAULT = builder().build();

    static final long UNSET = -1;

    private static final long SHORTEST_BFD_NS = 100_000;
    private static final long LONGEST_BFD_NS = 60_000_000_000L;
    private static final int MOST_TRIALS = 10_000;

    /** Plans count no labels, but the engine meters them, and on so small a frame one would cost 6%. */
    private static final double LABEL_ALLOWANCE = (Probe.BYTES + 4.0) / Probe.BYTES;

    final Probing probing;
    final long bfdIntervalNs;
    final int bfdMultiplier;
    final long holdOffNs;
    final long waitToRestoreNs;
    final boolean revertive;
    final Devices devices;
    final String hash;
    final String policy;
    final long queueNs;
    final long durationNs;
    final int trials;

    private Settings(Builder given) {
        probing = new Probing(
                given.flowsPerDemand, given.probeIntervalNs, given.trafficScale, given.sampledDemands, given.seed);
        bfdIntervalNs = given.bfdIntervalNs;
        bfdMultiplier = given.bfdMultiplier;
        holdOffNs = given.holdOffNs;
        waitToRestoreNs = given.waitToRestoreNs;
        revertive = given.revertive;
        devices = given.devices;
        hash = given.hash;
        policy = given.policy;
        queueNs = given.queueNs;
        durationNs = given.durationNs;
        trials = given.trials;
    }

    /** Starts from the values of {@link #DEFAULT}. */
    public static Builder builder() {
        return new Builder();
    }

    /** The routers' limits and timing. */
    public Devices devices() {
        return devices;
    }

    /**
     * The settings of one router's control loop, for a host of real ports that is to agree with an emulation. The hash
     * seed follows from the router's place in the plan alone, so that {@code forward} makes the same choices.
     */
    public ControlSettings.Builder control(int node, ClassLoader plugins) {
        ControlSettings.Builder control = ControlSettings.builder()
                .engine(engine(node, plugins).build())
                .policy(ReroutePolicy.named(policy, plugins))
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
        return probing.trafficScale() == 0 ? control : control.rateLimitScale(probing.trafficScale() * LABEL_ALLOWANCE);
    }

    RouterConfig.Builder engine(int node, ClassLoader plugins) {
        return RouterConfig.builder().seed(node + 1).hash(FlowHash.named(hash, plugins));
    }

    /** Every value that bears on a result, so that equal text means equal settings. Sweep folders depend on it. */
    @Override
    public String toString() {
        List<String> hardware = new ArrayList<>(List.of(describe(devices.common())));
        devices.byNode().forEach((node, device) -> hardware.add(node + ":" + describe(device)));
        return "bfd=" + bfdIntervalNs + ":" + bfdMultiplier + " hold-off=" + holdOffNs + " wait-to-restore="
                + waitToRestoreNs + " revertive=" + revertive + " hash=" + hash + " policy=" + policy + " flows="
                + probing.flowsPerDemand() + " probe-interval=" + probing.intervalNs() + " traffic="
                + Double.toHexString(probing.trafficScale()) + " queue=" + queueNs + " sample="
                + probing.sampledDemands() + " duration=" + durationNs + " trials=" + trials + " seed=" + probing.seed()
                + " devices=" + hardware;
    }

    static ClassLoader plugins() {
        return Objects.requireNonNullElse(
                Thread.currentThread().getContextClassLoader(), Settings.class.getClassLoader());
    }

    private static String describe(Device device) {
        Device.Timing timing = device.timing();
        return List.<Object>of(
                        device.name(),
                        timing.losDelayNs(),
                        timing.switchoverBaseNs(),
                        timing.switchoverPerGroupNs(),
                        timing.switchoverPerEntryNs(),
                        timing.noticeDelayNs(),
                        timing.bfdMinIntervalNs(),
                        device.limits().hashDepth(),
                        device.limits().buckets())
                .toString();
    }

    /** Collects settings, on one thread. A bad value throws {@link InputException}, at once or from {@link #build}. */
    public static final class Builder {
        private int flowsPerDemand = Probing.DEFAULT.flowsPerDemand();
        private long probeIntervalNs = Probing.DEFAULT.intervalNs();
        private double trafficScale;
        private int sampledDemands;
        private long seed = Probing.DEFAULT.seed();
        private long bfdIntervalNs = 10_000_000;
        private int bfdMultiplier = 3;
        private long holdOffNs = UNSET;
        private long waitToRestoreNs = UNSET;
        private boolean revertive = true;
        private Devices devices = Devices.IDEAL;
        private String hash = "fast";
        private String policy = "standard";
        private long queueNs = 20_000_000;
        private long durationNs = UNSET;
        private int trials = 1;

        private Builder() {}

        /** The interval and the multiplier of every BFD session. The wire carries whole microseconds. */
        public Builder bfd(long intervalNs, int multiplier) {
            if (intervalNs < SHORTEST_BFD_NS || intervalNs > LONGEST_BFD_NS || multiplier < 1 || multiplier > 255) {
                throw new InputException(
                        "BFD cannot run at " + Units.show(intervalNs / 1e6) + " ms x " + multiplier,
                        "Give an interval from 100us to 1min and a multiplier from 1 to 255");
            }
            bfdIntervalNs = intervalNs / 1000 * 1000;
            bfdMultiplier = multiplier;
            return this;
        }

        /** How long a BFD session or a port must stay down before its signal falls, in place of the plan's. */
        public Builder holdOffNs(long timeNs) {
            holdOffNs = time("hold-off", timeNs, 0);
            return this;
        }

        /** How long it must stay up before its signal is restored, in place of the plan's. */
        public Builder waitToRestoreNs(long timeNs) {
            waitToRestoreNs = time("wait to restore", timeNs, 0);
            return this;
        }

        /** Whether traffic goes back after a repair. */
        public Builder revertive(boolean goesBack) {
            revertive = goesBack;
            return this;
        }

        /** The routers' limits and timing: ideal unless set. */
        public Builder devices(Devices hardware) {
            devices = hardware;
            return this;
        }

        /** The name of a flow hash, built in or on the class path. */
        public Builder hash(String name) {
            hash = name;
            return this;
        }

        /** The name of the reroute policy for groups that name none. */
        public Builder policy(String name) {
            policy = name;
            return this;
        }

        /** How many flows stand for each demand: 4 unless set. */
        public Builder flowsPerDemand(int count) {
            flowsPerDemand = count;
            return this;
        }

        /** The time between a flow's probes, which is the resolution of its outage: 1 ms unless set. */
        public Builder probeIntervalNs(long timeNs) {
            probeIntervalNs = timeNs;
            return this;
        }

        /** Sends the demands themselves, through queues, with rates and capacities scaled by this; 0 for probes. */
        public Builder trafficScale(double factor) {
            trafficScale = factor;
            return this;
        }

        /** How much a queue holds under scaled traffic, as time on its link: 20 ms unless set, and 64 frames or more. */
        public Builder queueNs(long timeNs) {
            queueNs = time("queue", timeNs, 0);
            return this;
        }

        /** Emulates only this many demands, picked by the seed; 0 for all. */
        public Builder sampledDemands(int count) {
            sampledDemands = count;
            return this;
        }

        /** Sends for this long, rather than until the network has settled. */
        public Builder durationNs(long timeNs) {
            durationNs = time("duration", timeNs, 1);
            return this;
        }

        /** Runs this many times with other phases of BFD, and reports the worst. */
        public Builder trials(int count) {
            if (count < 1 || count > MOST_TRIALS) {
                throw new InputException("there cannot be " + count + " trials", "Give 1 to " + MOST_TRIALS);
            }
            trials = count;
            return this;
        }

        /** The seed of the flows' ports and of all phases: 1 unless set. */
        public Builder seed(long value) {
            seed = value;
            return this;
        }

        /** Looks for the hash and the policy on this thread's context class loader. */
        public Settings build() {
            try {
                FlowHash.named(hash, plugins());
                ReroutePolicy.named(policy, plugins());
            } catch (IllegalArgumentException e) {
                throw new InputException(String.valueOf(e.getMessage()), "Add your own with --plugin");
            }
            return new Settings(this);
        }

        private static long time(String what, long timeNs, long leastNs) {
            if (timeNs < leastNs || timeNs > Fault.MAX_TIME_NS) {
                throw new InputException(
                        "the " + what + " cannot be " + Units.show(timeNs / 1e6) + " ms",
                        "Give " + (leastNs == 0 ? "0" : "more than 0") + ", up to 1h");
            }
            return timeNs;
        }
    }
}
