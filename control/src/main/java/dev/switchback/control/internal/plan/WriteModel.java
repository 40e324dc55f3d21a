package dev.switchback.control.internal.plan;

import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.control.plan.internal.References;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.ResilientPolicy;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.group.internal.Liveness;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Works out from one router's tables what a device must write when a signal changes. For one thread at a time. */
public final class WriteModel {
    private final IndexedTables index;
    private final RouterTables tables;
    private final Device device;
    private final Function<Group, ReroutePolicy> policies;

    /**
     * One group's write.
     *
     * @param before each bucket's leg before it, or {@link Selection#NONE}; empty if buckets were not asked for
     * @param after the same after it
     */
    public record GroupWrite(int group, int[] before, int[] after) {
        /** How many buckets get another leg. */
        public int buckets() {
            return (int) IntStream.range(0, before.length)
                    .filter(bucket -> before[bucket] != after[bucket])
                    .count();
        }
    }

    /** {@code policies} gives the policy that the router uses for a group. */
    public WriteModel(IndexedTables index, Device device, Function<Group, ReroutePolicy> policies) {
        this.index = index;
        this.device = device;
        this.policies = policies;
        tables = index.tables();
    }

    /** Whether a policy is one of the built-in ones, whose choices follow from the present signals alone. */
    public static boolean isStateless(String policy) {
        return Set.of("standard", "modulo", ResilientPolicy.NAME).contains(policy);
    }

    /** How long a device takes to write some groups, and if its tables are flat the entries that depend on a signal. */
    public static long timeNs(Device.Timing timing, long entries, List<GroupWrite> groups) {
        return timing.switchoverPerEntryNs() * entries
                + timing.switchoverPerGroupNs() * groups.size()
                + timing.switchoverPerBucketNs()
                        * groups.stream().mapToLong(GroupWrite::buckets).sum();
    }

    /** Reads the tables whole. */
    public static WriteModel of(RouterTables tables, Device device, Function<Group, ReroutePolicy> policies) {
        return new WriteModel(new IndexedTables(tables), device, policies);
    }

    /**
     * The groups that are written, in order.
     *
     * @param up the signal's new state
     * @param othersDown whether another signal is down
     * @param withBuckets whether to ask each group's policy where its buckets go
     */
    public List<GroupWrite> groups(int signal, boolean up, IntPredicate othersDown, boolean withBuckets) {
        IntPredicate before = other -> other == signal ? up : othersDown.test(other);
        IntPredicate after = other -> other == signal ? !up : othersDown.test(other);
        return Arrays.stream(new SignalDependents(index, after).groupsRewritten(signal))
                .mapToObj(position -> {
                    Group group = tables.groups().get(position);
                    if (!withBuckets || group.members().isEmpty()) {
                        return new GroupWrite(position, new int[0], new int[0]);
                    }
                    Split split = Splits.of(group, device);
                    ReroutePolicy.Decider decider = policies.apply(group).attach(split);
                    return new GroupWrite(
                            position, legs(position, split, decider, before), legs(position, split, decider, after));
                })
                .toList();
    }

    /** How many entries depend on a signal, if each route stands for some. */
    public long entries(int signal, ToIntFunction<FecEntry> routeCounts) {
        SignalDependents dependents = new SignalDependents(index, other -> false);
        return dependents.entries(signal, References.Table.ILM).length
                + Arrays.stream(dependents.entries(signal, References.Table.FEC))
                        .mapToLong(
                                position -> routeCounts.applyAsInt(tables.fec().get(position)))
                        .sum();
    }

    private int[] legs(int position, Split split, ReroutePolicy.Decider decider, IntPredicate signalDown) {
        Group group = tables.groups().get(position);
        PlanLiveness liveness = new PlanLiveness(tables, signalDown);
        boolean inBypass = index.references().ofGroup(position).count(References.Table.NEXT_HOPS) > 0;
        int trafficClass = inBypass ? Liveness.NO_BYPASS : Liveness.SOME_CLASS;
        IntPredicate live = leg -> liveness.isLive(group.members().get(leg).leg(), trafficClass);
        Selection selection = new Selection(split.legs());
        selection.select(
                decider.decide(new FixedSituation(signalDown, live)),
                liveness.isGroupLive(position, trafficClass) ? live : leg -> false);
        int[] legs = new int[split.buckets()];
        Arrays.setAll(legs, selection::legOf);
        return legs;
    }
}
