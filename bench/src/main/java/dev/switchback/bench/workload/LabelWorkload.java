package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.group.Split;
import java.util.List;
import java.util.SplittableRandom;

/** One operation on a table of incoming labels. */
final class LabelWorkload implements Workload {
    private static final int ENTROPY_INDICATOR = 7;
    private static final int INNER_LABEL = 9999;
    private static final PrefixBits FAR_HOST = new PrefixBits(false, 0xcb007101L << 32, 0, 32);

    private final Operation operation;
    private final int size;

    /** Installs so many labels. */
    LabelWorkload(Operation operation, BenchRouter bench, int size) {
        this.operation = operation;
        this.size = size;
        bench.setLabels(
                size,
                switch (operation) {
                    case POP_UNLABELLED, POP_PENULTIMATE -> entry -> Leg.pop().via(bench.hop(BenchRouter.hopOf(entry)));
                    case ENTROPY_SWAP -> bench.groups(BenchRouter.SHARED_GROUPS, label -> Leg.swap(label));
                    case BYPASS ->
                        entry -> Leg.swap(BenchRouter.outLabel(entry)).via(bench.hop(0));
                    default -> bench::swap;
                });
        if (operation == Operation.BYPASS) {
            Leg detour = Leg.keep().push(INNER_LABEL).via(bench.hop(1));
            bench.router()
                    .tables()
                    .setBypass(bench.hop(0), Tables.ANY_CLASS, new Group(0, List.of(detour), Split.of(1)));
            bench.router().setSignal(0, false, 0);
        }
    }

    @Override
    public int entries() {
        return size;
    }

    /** Where nothing looks below the top label, all flows carry one packet, so that only that label is reset. */
    @Override
    public byte[] frame(int entry, int length, SplittableRandom random) {
        int top = BenchRouter.inLabel(entry);
        int[] labels =
                switch (operation) {
                    case POP_PENULTIMATE -> new int[] {top, INNER_LABEL};
                    case ENTROPY_SWAP ->
                        new int[] {top, ENTROPY_INDICATOR, BenchRouter.inLabel(random.nextInt(BenchRouter.MAX_LABELS))};
                    default -> new int[] {top};
                };
        boolean onePacket = operation == Operation.SWAP || operation == Operation.BYPASS;
        return UdpFrames.udp(length, FAR_HOST, onePacket ? new SplittableRandom(0) : random, labels);
    }

    @Override
    public void check(int entry, byte[] arrived, Burst burst, int index) {
        operation.checkLengthAndPort(arrived, burst, index);
    }
}
