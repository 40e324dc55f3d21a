package dev.switchback.bench.workload;

import dev.switchback.bench.workload.MixWorkload.Condition;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.hash.FlowHash;
import java.util.List;
import java.util.zip.CRC32;

/** What a router does to the frames of a benchmark. The pops are the three of RFC 5695. */
public enum Operation {
    /** The eight kinds of frame below, in equal shares and in random order. */
    MIX(MixKind.MIX),
    /** As {@link #MIX}, with half of the next hops down and their frames on bypasses. */
    MIX_REPAIRED(MixKind.MIX),
    /** Swaps the only label. */
    MIX_SWAP(List.of(MixKind.SWAP)),
    /** Swaps the only label for three. */
    MIX_SWAP_THREE(List.of(MixKind.SWAP_THREE)),
    /** Swaps the top label of two, through a group. */
    MIX_SWAP_GROUP(List.of(MixKind.SWAP_GROUP)),
    /** Swaps the only label, from one VLAN to another. */
    MIX_SWAP_VLAN(List.of(MixKind.SWAP_VLAN)),
    /** Pushes one label on IPv4, through a group. */
    MIX_PUSH_GROUP(List.of(MixKind.PUSH_GROUP)),
    /** Pushes two labels on IPv4, through a group. */
    MIX_PUSH_TWO(List.of(MixKind.PUSH_TWO)),
    /** Pushes one label on IPv4 that came from a VLAN. */
    MIX_PUSH_VLAN(List.of(MixKind.PUSH_VLAN)),
    /** Pushes one label on IPv6. */
    MIX_PUSH_IPV6(List.of(MixKind.PUSH_IPV6)),
    /** Pushes a service label on IPv4, and then the label of a leg of a shared group, as in BGP PIC. */
    NESTED(List.of(MixKind.NESTED)),
    /** As {@link #MIX_PUSH_GROUP}, with a rate limit on every leg. */
    RATE_LIMITED(List.of(MixKind.PUSH_GROUP)),
    /** As {@link #MIX_PUSH_GROUP}, always with the hash {@code crc16}. */
    CRC16(List.of(MixKind.PUSH_GROUP)),
    /** As {@link #MIX_PUSH_GROUP}, always with the hash {@code crc32}. */
    CRC32(List.of(MixKind.PUSH_GROUP)),
    /** As {@link #MIX_PUSH_GROUP}, with a device's own hash: the CRC-32 of the five-tuple, modulo the buckets. */
    DEVICE_HASH(List.of(MixKind.PUSH_GROUP)),
    /** Swaps the label. */
    SWAP,
    /** Looks up IPv4, and pushes a label on the route's one leg. */
    PUSH,
    /** Looks up IPv4, hashes, and pushes a label on one of four weighted legs. */
    MULTIPATH,
    /** As {@link #MULTIPATH}, while the heaviest leg is dead. */
    RENORMALIZED,
    /** Pops the last label, and sends the IPv4 packet to the label's next hop. */
    POP_UNLABELLED,
    /** Pops the last label, and looks up the IPv4 packet. */
    POP_AGGREGATE,
    /** Pops the top label of two, as the penultimate hop does. */
    POP_PENULTIMATE,
    /** As {@link #MULTIPATH}, and pushes an entropy label with its indicator too. */
    ENTROPY_PUSH,
    /** Hashes the stack down to an entropy label, and swaps on one of four weighted legs. */
    ENTROPY_SWAP,
    /** As {@link #MULTIPATH}, for IPv6. */
    IPV6,
    /** Swaps toward a next hop that is down, and pushes the label of its bypass. */
    BYPASS;

    /** The labels or prefixes of each kind in the tables that the targets are set for. */
    public static final int DEFAULT_SIZE = 1_000;

    /** Empty unless the tables are a {@link MixTable}. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final List<MixKind> kinds;

    Operation() {
        this(List.of());
    }

    Operation(List<MixKind> kinds) {
        this.kinds = kinds;
    }

    /** The operation with a name such as {@code pop-aggregate}. */
    public static Operation named(String name) {
        return ParameterValues.named("operation", name, values());
    }

    /** The configuration of a router with room for {@code size} entries of each kind, and with this hash. */
    public RouterConfig.Builder config(int size, FlowHash hash) {
        ParameterValues.within("size", size, 1, kinds.isEmpty() ? BenchRouter.MAX_LABELS : MixTable.MAX_SIZE);
        int labelKinds = (int) kinds.stream().filter(kind -> kind.labelsIn > 0).count();
        RouterConfig.Builder config;
        if (kinds.isEmpty()) {
            config = routes() ? BenchRouter.sizedFor(1, size) : BenchRouter.sizedFor(size, 0);
        } else {
            config = BenchRouter.sizedFor(labelKinds * size, (kinds.size() - labelKinds) * size);
        }
        if (this == DEVICE_HASH) {
            FiveTupleCrc.giveTo(config);
        }
        return config.hash(this == CRC16 || this == CRC32 ? FlowHash.named(ParameterValues.name(this)) : hash);
    }

    /** Installs {@code size} labels or synthetic prefixes of each kind, in a router made from {@link #config}. */
    public Workload install(BenchRouter bench, int size, long seed) {
        if (!kinds.isEmpty()) {
            Condition condition =
                    switch (this) {
                        case MIX_REPAIRED -> Condition.REPAIRED;
                        case RATE_LIMITED -> Condition.RATE_LIMITED;
                        case DEVICE_HASH -> Condition.DEVICE_HASH;
                        default -> Condition.INTACT;
                    };
            return MixWorkload.install(bench, new MixTable(kinds, size, seed), condition);
        }
        return routes()
                ? new RouteWorkload(this, bench, PrefixTable.synthetic(this == IPV6, size, seed))
                : new LabelWorkload(this, bench, size);
    }

    /** The check of the operations that are not of the mix: the right number of labels, and a live next hop. */
    void checkLengthAndPort(byte[] arrived, Burst burst, int index) {
        int labelsGained =
                switch (this) {
                    case POP_UNLABELLED, POP_AGGREGATE, POP_PENULTIMATE -> -1;
                    case SWAP, ENTROPY_SWAP -> 0;
                    case ENTROPY_PUSH -> 3;
                    default -> 1;
                };
        if (burst.length(index) != arrived.length + Integer.BYTES * labelsGained) {
            throw new WorkNotDone("A frame did not leave with the labels of " + ParameterValues.name(this) + ".");
        }
        if ((this == RENORMALIZED || this == BYPASS) && burst.outPort(index) == 0) {
            throw new WorkNotDone("A frame left by the next hop that is down.");
        }
    }

    private boolean routes() {
        return switch (this) {
            case PUSH, MULTIPATH, RENORMALIZED, POP_AGGREGATE, ENTROPY_PUSH, IPV6 -> true;
            default -> false;
        };
    }
}
