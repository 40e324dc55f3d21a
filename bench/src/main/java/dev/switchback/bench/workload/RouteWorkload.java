package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.Target;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/** One operation on the prefixes of a routing table, which may cover each other. */
public final class RouteWorkload implements Workload {
    private final Operation operation;
    private final PrefixTable table;
    private final int[] labels;
    private final IntFunction<Target> targets;

    /** Installs the prefixes. */
    RouteWorkload(Operation operation, BenchRouter bench, PrefixTable table) {
        this.operation = operation;
        this.table = table;
        targets = switch (operation) {
            case PUSH ->
                entry -> Leg.keep()
                        .push(BenchRouter.outLabel(entry % BenchRouter.SHARED_GROUPS))
                        .via(bench.hop(BenchRouter.hopOf(entry)));
            case POP_AGGREGATE -> entry -> Leg.keep().via(bench.hop(BenchRouter.hopOf(entry)));
            case ENTROPY_PUSH ->
                bench.groups(
                        BenchRouter.SHARED_GROUPS,
                        label -> Leg.keep().push(label).withEntropy());
            default -> bench.sharedGroups();
        };
        bench.setRoutes(table, targets);
        bench.router().setSignal(0, operation != Operation.RENORMALIZED, 0);
        labels = operation == Operation.POP_AGGREGATE ? new int[] {BenchRouter.inLabel(0)} : new int[0];
        bench.setLabels(labels.length, entry -> Leg.pop());
    }

    /** Installs these prefixes for {@link Operation#MULTIPATH}. */
    public static RouteWorkload multipath(BenchRouter bench, PrefixTable table) {
        return new RouteWorkload(Operation.MULTIPATH, bench, table);
    }

    /** Where the prefix with this index leads. */
    public Target targetOf(int entry) {
        return targets.apply(entry);
    }

    @Override
    public int entries() {
        return table.size();
    }

    @Override
    public byte[] frame(int entry, int length, SplittableRandom random) {
        return UdpFrames.udp(length, table.randomHost(entry, random), random, labels);
    }

    @Override
    public void check(int entry, byte[] arrived, Burst burst, int index) {
        operation.checkLengthAndPort(arrived, burst, index);
    }
}
