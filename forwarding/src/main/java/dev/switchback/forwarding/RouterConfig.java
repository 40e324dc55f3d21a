package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.FlowHash;
import dev.switchback.forwarding.hash.FrameHash;
import dev.switchback.forwarding.hash.internal.FastHash;
import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.internal.table.RouteTable;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.program.PacketProgram;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A router's sizes and fixed behaviour. Immutable; each setting is described at its {@link Builder} method. */
public final class RouterConfig {
    /** The highest limit on a label stack's depth. */
    public static final int MAX_STACK_DEPTH = 32;

    private static final int MAX_NEXT_HOPS = 1 << 19;
    private static final int MAX_SIGNALS = 1_000_000;

    private final Builder values;

    private RouterConfig(Builder values) {
        this.values = values;
    }

    /** Starts from the defaults, which describe a small router with one worker. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts from this configuration. */
    public Builder toBuilder() {
        return values.copy();
    }

    /** See {@link Builder#labels}. */
    public int labels() {
        return values.labels;
    }

    /** See {@link Builder#prefixes}. */
    public int prefixes() {
        return values.prefixes;
    }

    /** See {@link Builder#nextHops}. */
    public int nextHops() {
        return values.nextHops;
    }

    /** See {@link Builder#signals}. */
    public int signals() {
        return values.signals;
    }

    /** See {@link Builder#workers}. */
    public int workers() {
        return values.workers;
    }

    /** See {@link Builder#maxLegs}. */
    public int maxLegs() {
        return values.maxLegs;
    }

    /** See {@link Builder#maxStackDepth}. */
    public int maxStackDepth() {
        return values.maxStackDepth;
    }

    /** See {@link Builder#ttlModel}. */
    public TtlModel ttlModel() {
        return values.ttlModel;
    }

    /** See {@link Builder#pipeTtl}. */
    public int pipeTtl() {
        return values.pipeTtl;
    }

    /** See {@link Builder#seed}. */
    public int seed() {
        return values.seed;
    }

    /** See {@link Builder#hash}. */
    public FlowHash hash() {
        return values.hash;
    }

    /** See {@link Builder#hashDepth}. */
    public int hashDepth() {
        return values.hashDepth;
    }

    /** See {@link Builder#hashPayload}. */
    public boolean hashPayload() {
        return values.hashPayload;
    }

    /** See {@link Builder#hashPorts}. */
    public boolean hashPorts() {
        return values.hashPorts;
    }

    /** See {@link Builder#entropyEgress}. */
    public boolean entropyEgress() {
        return values.entropyEgress;
    }

    /** See {@link Builder#icmpPerSecond}. */
    public int icmpPerSecond() {
        return values.icmpPerSecond;
    }

    /** See {@link Builder#icmpBurst}. */
    public int icmpBurst() {
        return values.icmpBurst;
    }

    /** See {@link Builder#countByLeg}. */
    public boolean countByLeg() {
        return values.countByLeg;
    }

    /** See {@link Builder#frameHash}. */
    public Optional<FrameHash> frameHash() {
        return Optional.ofNullable(values.frameHash);
    }

    /** See {@link Builder#program}. */
    public Optional<PacketProgram> program() {
        return Optional.ofNullable(values.program);
    }

    EngineSettings settings() {
        return new EngineSettings(
                labels(),
                prefixes(),
                signals(),
                workers(),
                maxLegs(),
                maxStackDepth(),
                ttlModel() == TtlModel.UNIFORM,
                ttlModel() == TtlModel.PIPE,
                pipeTtl(),
                seed(),
                hash(),
                hashDepth(),
                hashPayload(),
                hashPorts(),
                entropyEgress(),
                icmpPerSecond(),
                icmpBurst(),
                countByLeg(),
                values.frameHash);
    }

    /** Gathers the settings, refusing each wrong one as it is given. Not thread-safe. */
    public static final class Builder {
        private int labels = 4096;
        private int prefixes = 4096;
        private int nextHops = 4096;
        private int signals = 65_536;
        private int workers = 1;
        private int maxLegs = 1024;
        private int maxStackDepth = 16;
        private TtlModel ttlModel = TtlModel.UNIFORM;
        private int pipeTtl = Mpls.MAX_TTL;
        private int seed;
        private FlowHash hash = new FastHash();
        private int hashDepth = MAX_STACK_DEPTH;
        private boolean hashPayload = true;
        private boolean hashPorts = true;
        private boolean entropyEgress;
        private int icmpPerSecond = 1000;
        private int icmpBurst = 50;
        private boolean countByLeg;
        private @Nullable FrameHash frameHash;
        private @Nullable PacketProgram program;

        private Builder() {}

        private Builder copy() {
            return new Builder()
                    .labels(labels)
                    .prefixes(prefixes)
                    .nextHops(nextHops)
                    .signals(signals)
                    .workers(workers)
                    .maxLegs(maxLegs)
                    .maxStackDepth(maxStackDepth)
                    .ttlModel(ttlModel)
                    .pipeTtl(pipeTtl)
                    .seed(seed)
                    .hash(hash)
                    .hashDepth(hashDepth)
                    .hashPayload(hashPayload)
                    .hashPorts(hashPorts)
                    .entropyEgress(entropyEgress)
                    .icmpPerSecond(icmpPerSecond)
                    .icmpBurst(icmpBurst)
                    .countByLeg(countByLeg)
                    .frameHash(frameHash)
                    .program(program);
        }

        /** Incoming labels run from 16 to {@code count - 1} (4,096; at most 2<sup>20</sup>). */
        public Builder labels(int count) {
            labels = Require.range("labels", count, 0, Mpls.LABEL_SPACE);
            return this;
        }

        /** The most routes, over both families and all classes (4,096). From 65,536, IPv4 takes up to 64 MiB more, and is faster. */
        public Builder prefixes(int count) {
            prefixes = Require.range("prefixes", count, 0, RouteTable.MAX_PREFIXES);
            return this;
        }

        /** The most next hops (4,096). */
        public Builder nextHops(int count) {
            nextHops = Require.range("nextHops", count, 0, MAX_NEXT_HOPS);
            return this;
        }

        /** Signals run from 0 to {@code count - 1} (65,536). */
        public Builder signals(int count) {
            signals = Require.range("signals", count, 0, MAX_SIGNALS);
            return this;
        }

        /** How many threads may forward at once (1). */
        public Builder workers(int count) {
            workers = Require.range("workers", count, 1, 256);
            return this;
        }

        /** The most legs in a group (1,024). */
        public Builder maxLegs(int count) {
            maxLegs = Require.range("maxLegs", count, 1, Split.MAX_LEGS);
            return this;
        }

        /** The depth past which the router does not grow a label stack (16). */
        public Builder maxStackDepth(int depth) {
            maxStackDepth = Require.range("maxStackDepth", depth, 1, MAX_STACK_DEPTH);
            return this;
        }

        /** The TTL model (uniform). */
        public Builder ttlModel(TtlModel model) {
            ttlModel = Objects.requireNonNull(model, "ttlModel");
            return this;
        }

        /** The TTL of a pushed label in the two pipe models (255). */
        public Builder pipeTtl(int ttl) {
            pipeTtl = Require.range("pipeTtl", ttl, 1, Mpls.MAX_TTL);
            return this;
        }

        /** The seed of the router's hashing (0). Routers in series need different ones to split independently. */
        public Builder seed(int value) {
            seed = value;
            return this;
        }

        /** The flow hash ({@code fast}). */
        public Builder hash(FlowHash function) {
            hash = Objects.requireNonNull(function, "hash");
            return this;
        }

        /** How many labels the hash looks at (32). It does not reach the payload of a deeper stack. */
        public Builder hashDepth(int depth) {
            hashDepth = Require.range("hashDepth", depth, 1, 256);
            return this;
        }

        /** Whether the hash reads what looks like IP beneath the labels (yes). */
        public Builder hashPayload(boolean on) {
            hashPayload = on;
            return this;
        }

        /** Whether the hash reads transport ports (yes). */
        public Builder hashPorts(boolean on) {
            hashPorts = on;
            return this;
        }

        /** Whether an entropy label indicator may arrive on top, as it does after a penultimate-hop pop (no). */
        public Builder entropyEgress(boolean on) {
            entropyEgress = on;
            return this;
        }

        /** The rate of ICMP errors, shared evenly among the workers (1,000). With 0, none is sent. */
        public Builder icmpPerSecond(int count) {
            icmpPerSecond = Require.range("icmpPerSecond", count, 0, Integer.MAX_VALUE);
            return this;
        }

        /** How many ICMP errors a worker may send back to back (50). */
        public Builder icmpBurst(int count) {
            icmpBurst = Require.range("icmpBurst", count, 1, Integer.MAX_VALUE);
            return this;
        }

        /**
         * Whether routed frames are counted by the leg that they take, in place of by their prefix (no). That spares
         * each a cache miss in a large table. {@link Tables#legTraffic} then replaces {@link Tables#routeTraffic}, and
         * routes with equal targets share one number.
         */
        public Builder countByLeg(boolean on) {
            countByLeg = on;
            return this;
        }

        /** A device's own hash and bucket, in place of {@link #hash}, the seed and the salts; or null for none (none). */
        public Builder frameHash(@Nullable FrameHash function) {
            frameHash = function;
            return this;
        }

        /** The packet program, or null for none (none). */
        public Builder program(@Nullable PacketProgram code) {
            program = code;
            return this;
        }

        /** Makes the configuration. */
        public RouterConfig build() {
            return new RouterConfig(copy());
        }
    }
}
