package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.group.Split;
import java.util.List;
import java.util.SplittableRandom;

/** What a router does to every frame of a benchmark. The pops are the three of RFC 5695. */
public enum Operation {
    /** Swaps the label. */
    SWAP(0),
    /** Looks up IPv4, and pushes a label on the route's one leg. */
    PUSH(1),
    /** Looks up IPv4, hashes, and pushes a label on one of four weighted legs. */
    MULTIPATH(1),
    /** As {@link #MULTIPATH}, while the heaviest leg is dead. */
    RENORMALIZED(1),
    /** Pops the last label, and sends the IPv4 packet to the label's next hop. */
    POP_UNLABELLED(-1),
    /** Pops the last label, and looks up the IPv4 packet. */
    POP_AGGREGATE(-1),
    /** Pops the top label of two, as the penultimate hop does. */
    POP_PENULTIMATE(-1),
    /** As {@link #MULTIPATH}, and pushes an entropy label with its indicator too. */
    ENTROPY_PUSH(3),
    /** Hashes the stack down to an entropy label, and swaps on one of four weighted legs. */
    ENTROPY_SWAP(0),
    /** As {@link #MULTIPATH}, for IPv6. */
    IPV6(1),
    /** Swaps toward a next hop that is down, and pushes the label of its bypass. */
    BYPASS(1);

    private static final int ENTROPY_INDICATOR = 7;
    private static final int INNER_LABEL = 9999;
    private static final Net FAR_HOST = new Net(false, 0xcb007101L << 32, 0, 32);

    private final int labelsGained;

    Operation(int labelsGained) {
        this.labelsGained = labelsGained;
    }

    /** Makes the frames of a table's entries. */
    public interface FrameMaker {
        /** A frame that takes the entry with this index. */
        byte[] make(int entry, int length, SplittableRandom random);
    }

    /** The operation with a name such as {@code pop-aggregate}. */
    public static Operation named(String name) {
        return Choices.named("operation", name, values());
    }

    /** Whether its table holds prefixes. */
    public boolean routes() {
        return switch (this) {
            case PUSH, MULTIPATH, RENORMALIZED, POP_AGGREGATE, ENTROPY_PUSH, IPV6 -> true;
            default -> false;
        };
    }

    /** Installs so many labels, or synthetic prefixes. */
    public FrameMaker install(Rig rig, int size, long seed) {
        return routes()
                ? installRoutes(rig, PrefixTable.synthetic(this == IPV6, size, seed))
                : installLabels(rig, size);
    }

    /** Installs these prefixes, for an operation that {@link #routes}. */
    public FrameMaker installRoutes(Rig rig, PrefixTable table) {
        rig.setRoutes(
                table,
                switch (this) {
                    case PUSH ->
                        entry ->
                                Leg.keep().push(Rig.outLabel(entry % Rig.EXITS)).via(rig.hop(Rig.hopOf(entry)));
                    case POP_AGGREGATE -> entry -> Leg.keep().via(rig.hop(Rig.hopOf(entry)));
                    case ENTROPY_PUSH ->
                        rig.groups(Rig.EXITS, label -> Leg.keep().push(label).withEntropy());
                    default -> rig.exits();
                });
        rig.router().setSignal(0, this != RENORMALIZED, 0);
        int[] labels = this == POP_AGGREGATE ? new int[] {Rig.inLabel(0)} : new int[0];
        rig.setLabels(labels.length, entry -> Leg.pop());
        return (entry, length, random) -> Frames.udp(length, table.randomHost(entry, random), random, labels);
    }

    private FrameMaker installLabels(Rig rig, int size) {
        rig.setLabels(
                size,
                switch (this) {
                    case POP_UNLABELLED, POP_PENULTIMATE -> entry -> Leg.pop().via(rig.hop(Rig.hopOf(entry)));
                    case ENTROPY_SWAP -> rig.groups(Rig.EXITS, label -> Leg.swap(label));
                    case BYPASS -> entry -> Leg.swap(Rig.outLabel(entry)).via(rig.hop(0));
                    default -> rig::swap;
                });
        if (this == BYPASS) {
            Leg detour = Leg.keep().push(INNER_LABEL).via(rig.hop(1));
            rig.router().tables().setBypass(rig.hop(0), Tables.ANY_CLASS, new Group(0, List.of(detour), Split.of(1)));
            rig.router().setSignal(0, false, 0);
        }
        return this::labelledFrame;
    }

    /** Where nothing looks below the top label, all flows carry one packet, so that only that label is reset. */
    private byte[] labelledFrame(int entry, int length, SplittableRandom random) {
        int top = Rig.inLabel(entry);
        int[] labels =
                switch (this) {
                    case POP_PENULTIMATE -> new int[] {top, INNER_LABEL};
                    case ENTROPY_SWAP ->
                        new int[] {top, ENTROPY_INDICATOR, Rig.inLabel(random.nextInt(Rig.MOST_LABELS))};
                    default -> new int[] {top};
                };
        return Frames.udp(length, FAR_HOST, this == SWAP || this == BYPASS ? new SplittableRandom(0) : random, labels);
    }

    /** Fails unless a forwarded burst of the first frames shows this operation's labels. */
    public void check(List<byte[]> frames, Burst burst) {
        for (int i = 0; i < burst.received(); i++) {
            if (burst.length(i) != frames.get(i % frames.size()).length + 4 * labelsGained) {
                throw new WorkNotDone("A frame did not leave with the labels of " + Choices.name(this) + ".");
            }
            if ((this == RENORMALIZED || this == BYPASS) && burst.outPort(i) == 0) {
                throw new WorkNotDone("A frame left by the next hop that is down.");
            }
        }
    }
}
