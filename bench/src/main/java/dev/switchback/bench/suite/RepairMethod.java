package dev.switchback.bench.suite;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import java.util.List;
import java.util.stream.IntStream;

/** The ways in which a router's tables repair the loss of next hop 0. */
enum RepairMethod {
    /** The group's other legs share the dead one's flows. */
    RENORMALIZATION,
    /** The next hop's bypass takes them, under one more label. */
    BYPASS,
    /** The group changes to the weights of a case, which put everything on a leg that had none. */
    CASE;

    private static final int ENTRIES_PER_GROUP = 100;
    private static final int SPARE = BenchRouter.HOPS - 1;

    /** Adds so many labels, which all depend on signal 0. */
    void fill(RouterTablesBuilder router, int entries) {
        int groups = this == BYPASS ? 1 : Math.max(1, entries / ENTRIES_PER_GROUP);
        IntStream.range(0, groups).mapToObj(this::group).forEach(router.groups::add);
        for (int entry = 0; entry < entries; entry++) {
            Action action = this == BYPASS
                    ? new Leg(true, List.of(BenchRouter.outLabel(entry)), 0)
                    : new Action.UseGroup(entry % groups);
            router.ilm.add(new IlmEntry(BenchRouter.inLabel(entry), action));
        }
        if (this == BYPASS) {
            router.bypasses.add(new NextHop.Bypass(RouterTables.ANY_CLASS, 0));
        }
    }

    private Group group(int index) {
        return switch (this) {
            case RENORMALIZATION -> new Group(RouterTablesBuilder.members(index, BenchRouter.PERCENTS));
            case BYPASS ->
                new Group(List.of(new Group.Member(new Leg(false, List.of(BenchRouter.outLabel(0)), SPARE), 1, 0)));
            case CASE ->
                new Group(
                        RouterTablesBuilder.members(index, List.of(50, 30, 20, 0)),
                        List.of(new Group.Case(List.of(0), List.of(new Group.Share(SPARE, 1)))),
                        false,
                        Group.DEFAULT_BUCKETS,
                        null);
        };
    }

    /** Whether a frame that leaves on this port has been repaired. */
    boolean isBackup(int port) {
        return this == RENORMALIZATION ? port > 0 : port == SPARE;
    }
}
