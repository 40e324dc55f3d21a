package dev.switchback.control;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Nesting;
import dev.switchback.control.internal.plan.SignalDependents;
import dev.switchback.control.internal.plan.WriteModel;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.References;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Target;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Lets the writes of one switchover take effect one after another, in the real engine. The signal itself keeps its old
 * state until the last write, and each entry is pointed at {@link EarlyTargets} when its own time comes. At the end all
 * are pointed back.
 *
 * <p>The device writes its groups first, each with its changed buckets. With flat tables it then writes the ILM and the
 * FEC entries in their order, and an entry changes when it is written. Otherwise it changes with the groups that it uses.
 */
final class OrderedRewrite {
    /** The writes take effect in at most this many batches, each at its end, since an emulator has work at every one. */
    private static final int MAX_STEPS = 512;

    private final Router engine;
    private final Installer installer;
    private final ControlSettings.Builder settings;
    private final TableIds ids;
    private final Work work;
    private final EarlyTargets early;
    private final long stepNs;
    private final Map<Integer, Long> groupDoneNs = new HashMap<>();
    private final Map<Integer, Map.Entry<WriteModel.GroupWrite, long[]>> bucketTimesNs = new HashMap<>();

    /** By time, the entries that change then: an ILM entry's position, or the complement of a route's. */
    private final NavigableMap<Long, IntArrayList> due = new TreeMap<>();

    private final List<Changed> changed = new ArrayList<>();

    private final Map<Action, Target> targets = new HashMap<>();

    /**
     * What a switchover writes, from when to when.
     *
     * @param signal its position in the tables
     */
    record Work(int signal, boolean up, List<WriteModel.GroupWrite> groups, long startNs, long doneNs) {}

    /** An entry that points at a copy. Only a route has a prefix. */
    private record Changed(int entry, @Nullable Prefix prefix) {}

    OrderedRewrite(
            Router engine,
            Installer installer,
            ControlSettings.Builder settings,
            SignalDependents dependents,
            Work work) {
        this.engine = engine;
        this.installer = installer;
        this.settings = settings;
        this.work = work;
        ids = installer.installed();
        early = new EarlyTargets(engine, installer, settings, work.signal, dependents.groups(work.signal));
        stepNs = (work.doneNs - work.startNs + MAX_STEPS - 1) / MAX_STEPS;
        long timeNs = scheduleGroups();
        Device.Timing timing = settings.device.timing();
        Map<Action, Long> readyNs = new HashMap<>();
        int[] entries = IntStream.concat(
                        Arrays.stream(dependents.entries(work.signal, References.Table.ILM)),
                        Arrays.stream(dependents.entries(work.signal, References.Table.FEC))
                                .map(position -> ~position))
                .toArray();
        boolean batched = entries.length > MAX_STEPS;
        for (int entry : entries) {
            timeNs += timing.switchoverPerEntryNs();
            long ownNs = Math.max(
                    readyNs.computeIfAbsent(action(entry), this::readyNs),
                    !timing.flat() ? 0 : batched ? atStep(timeNs) : timeNs);
            if (ownNs < work.doneNs) {
                dueAt(ownNs).addInt(entry);
            }
        }
    }

    /** When the next writes take effect, or else when the switchover ends. */
    long nextNs() {
        return due.isEmpty() ? work.doneNs : due.firstKey();
    }

    /** Lets the writes that are due take effect, and says whether there were any. */
    boolean advance(long nowNs) {
        boolean any = false;
        while (!due.isEmpty() && due.firstKey() <= nowNs) {
            any = true;
            engine.setSignal(EarlyTargets.spareSignalId(engine), work.up, nowNs);
            due.pollFirstEntry().getValue().forEachOrderedInt(entry -> {
                Changed next = new Changed(
                        entry,
                        entry >= 0
                                ? null
                                : Prefix.parse(ids.tables.fec().get(~entry).prefix()));
                changed.add(next);
                set(next, targets.computeIfAbsent(action(entry), this::earlyTarget));
            });
        }
        return any;
    }

    /** Points every entry back at its own target. Unless the signal has changed by now, that undoes the writes. */
    void finish() {
        IdentityHashMap<Action, Target> own = new IdentityHashMap<>();
        changed.forEach(each ->
                set(each, own.computeIfAbsent(action(each.entry), action -> installer.target(ids.restate(action)))));

        early.remove();
    }

    /** Returns when the last group is written. */
    private long scheduleGroups() {
        Device.Timing timing = settings.device.timing();
        boolean batched = work.groups.size()
                        + work.groups.stream()
                                .mapToLong(WriteModel.GroupWrite::buckets)
                                .sum()
                > MAX_STEPS;
        LongUnaryOperator effective = batched ? this::atStep : LongUnaryOperator.identity();
        long timeNs = work.startNs;
        for (WriteModel.GroupWrite write : work.groups) {
            timeNs += timing.switchoverPerGroupNs();
            long[] timesNs = new long[write.before().length];
            long headNs = timeNs;
            for (int bucket = 0; bucket < timesNs.length; bucket++) {
                boolean changes = write.before()[bucket] != write.after()[bucket];
                timeNs += changes ? timing.switchoverPerBucketNs() : 0;
                timesNs[bucket] = effective.applyAsLong(changes ? timeNs : headNs);
            }
            groupDoneNs.put(write.group(), effective.applyAsLong(timeNs));
            if (!timing.flat() && showsEachBucket(write)) {
                bucketTimesNs.put(write.group(), Map.entry(write, timesNs));
                Arrays.stream(timesNs).filter(ownNs -> ownNs < work.doneNs).forEach(this::dueAt);
            }
        }
        return timeNs;
    }

    private boolean showsEachBucket(WriteModel.GroupWrite write) {
        Group group = ids.tables.groups().get(write.group());
        return write.buckets() > 0
                && !Legs.nests(group)
                && 2 * group.members().size() <= engine.config().maxLegs()
                && IntStream.concat(Arrays.stream(write.before()), Arrays.stream(write.after()))
                        .allMatch(leg -> leg != Selection.NONE);
    }

    /** When an action starts to change: once the groups and bypasses that it uses are written. */
    private long readyNs(Action action) {
        int top = Legs.groupOf(action);
        int[] groups = top == RouterTables.NONE
                ? new int[0]
                : Nesting.withDescendants(ids.tables, top).toArray();
        // A copy would start a plugin's policy afresh, and so lose what it remembers.
        if (Arrays.stream(groups)
                .mapToObj(group -> EngineChanges.policyOf(ids.tables.groups().get(group), settings)
                        .name())
                .anyMatch(policy -> !WriteModel.isStateless(policy))) {
            return work.doneNs;
        }
        IntStream bypasses = Legs.of(ids.tables, action)
                .filter(leg -> leg.nextHop() >= 0)
                .map(leg -> ids.tables.nextHops().get(leg.nextHop()))
                .filter(hop -> hop.signal() == work.signal)
                .flatMapToInt(hop -> hop.bypasses().stream().mapToInt(NextHop.Bypass::group));
        var byBucket = action instanceof Action.UseGroup ? bucketTimesNs.get(top) : null;
        if (byBucket != null) {
            return Arrays.stream(byBucket.getValue()).min().orElseThrow();
        }
        return IntStream.concat(bypasses, Arrays.stream(groups))
                .mapToLong(group -> groupDoneNs.getOrDefault(group, work.startNs))
                .reduce(work.startNs, Math::max);
    }

    private Target earlyTarget(Action action) {
        var byBucket = action instanceof Action.UseGroup use ? bucketTimesNs.get(use.group()) : null;
        return byBucket == null ? early.rewritten(action) : early.inProgress(byBucket.getKey(), byBucket.getValue());
    }

    private IntArrayList dueAt(long timeNs) {
        return due.computeIfAbsent(timeNs, unused -> new IntArrayList(0, Integer.MIN_VALUE));
    }

    private long atStep(long timeNs) {
        return Math.min(work.doneNs, work.startNs + (timeNs - work.startNs + stepNs - 1) / stepNs * stepNs);
    }

    private Action action(int entry) {
        return entry >= 0
                ? ids.tables.ilm().get(entry).action()
                : ids.tables.fec().get(~entry).action();
    }

    private void set(Changed each, Target target) {
        if (each.prefix == null) {
            engine.tables().setLabel(ids.tables.ilm().get(each.entry).label(), target);
        } else {
            engine.tables()
                    .setRoute(
                            each.prefix,
                            Installer.inEngine(ids.tables.fec().get(~each.entry).trafficClass()),
                            target);
        }
    }
}
