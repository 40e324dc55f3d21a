package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Leg;
import java.util.SplittableRandom;

/** One operation on the prefixes of a routing table, which may cover each other. */
public final class RouteWorkload implements Workload {
    private final Operation operation;
    private final PrefixTable table;
    private final int[] labels;

    /** Installs the prefixes. */
    RouteWorkload(Operation operation, Rig rig, PrefixTable table) {
        this.operation = operation;
        this.table = table;
        rig.setRoutes(
                table,
                switch (operation) {
                    case PUSH ->
                        entry ->
                                Leg.keep().push(Rig.outLabel(entry % Rig.EXITS)).via(rig.hop(Rig.hopOf(entry)));
                    case POP_AGGREGATE -> entry -> Leg.keep().via(rig.hop(Rig.hopOf(entry)));
                    case ENTROPY_PUSH ->
                        rig.groups(Rig.EXITS, label -> Leg.keep().push(label).withEntropy());
                    default -> rig.exits();
                });
        rig.router().setSignal(0, operation != Operation.RENORMALIZED, 0);
        labels = operation == Operation.POP_AGGREGATE ? new int[] {Rig.inLabel(0)} : new int[0];
        rig.setLabels(labels.length, entry -> Leg.pop());
    }

    /** Installs these prefixes for {@link Operation#MULTIPATH}. */
    public static Workload multipath(Rig rig, PrefixTable table) {
        return new RouteWorkload(Operation.MULTIPATH, rig, table);
    }

    @Override
    public int entries() {
        return table.size();
    }

    @Override
    public byte[] frame(int entry, int length, SplittableRandom random) {
        return Frames.udp(length, table.randomHost(entry, random), random, labels);
    }

    @Override
    public void check(int entry, byte[] arrived, Burst burst, int index) {
        int labelsGained =
                switch (operation) {
                    case POP_AGGREGATE -> -1;
                    case ENTROPY_PUSH -> 3;
                    default -> 1;
                };
        if (burst.length(index) != arrived.length + Integer.BYTES * labelsGained) {
            throw new WorkNotDone("A frame did not leave with the labels of " + Choices.name(operation) + ".");
        }
        if (operation == Operation.RENORMALIZED && burst.outPort(index) == 0) {
            throw new WorkNotDone("A frame left by the next hop that is down.");
        }
    }
}
