package dev.switchback.planner.label.internal;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.Split;
import dev.switchback.planner.internal.Fallbacks;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Brings a router within its limits on legs, groups and buckets. It gives up load sharing before protection. */
final class GroupFitter {
    private final EditableTables router;
    private final Device.Limits limits;
    private final Fallbacks fallbacks;

    GroupFitter(EditableTables router, Fallbacks fallbacks) {
        this.router = router;
        this.fallbacks = fallbacks;
        limits = router.limits;
    }

    void fit() {
        for (int position = 0; position < router.groups.size(); position++) {
            fitLegs(position);
        }
        if (limits.maxGroups() > 0) {
            giveUpGroups(group -> 1, limits.maxGroups());
        }
        if (limits.maxBuckets() > 0) {
            giveUpGroups(GroupFitter::fewestBuckets, limits.maxBuckets());
            fitBuckets();
        }
    }

    private void fitLegs(int position) {
        if (limits.maxLegs() > 0) {
            keepBest(position, limits.maxLegs());
        }
        while (limits.buckets() > 0 && HardwareNeeds.weightedLegs(router.groups.get(position)) > limits.buckets()) {
            keepBest(position, router.groups.get(position).members().size() - 1);
        }
    }

    /** The first leg, then one for each other next hop, and then the heaviest. */
    private void keepBest(int position, int count) {
        Group group = router.groups.get(position);
        List<Group.Member> members = group.members();
        if (members.size() <= count) {
            return;
        }
        double[] inCases = new double[members.size()];
        group.cases().forEach(failure -> failure.shares().forEach(share -> inCases[share.member()] += share.weight()));
        List<Integer> ranked = IntStream.range(0, members.size())
                .boxed()
                .sorted(Comparator.<Integer, Group.Member>comparing(members::get, EditableTables.BEST_FIRST)
                        .thenComparingDouble(member -> -inCases[member]))
                .toList();
        Set<Integer> hops = new HashSet<>();
        Set<Integer> kept = new LinkedHashSet<>();
        ranked.stream()
                .filter(member -> hops.add(members.get(member).leg().nextHop()))
                .forEachOrdered(kept::add);
        kept.addAll(ranked);
        fallbacks.add(
                Fallbacks.Kind.LEGS,
                router.keepMembers(position, kept.stream().limit(count).toList()::contains));
    }

    /** Replaces groups by their first legs until their costs fit: first those of one leg, then those with the fewest users. */
    private void giveUpGroups(ToIntFunction<Group> cost, int limit) {
        long excess = router.groups.stream().mapToLong(cost::applyAsInt).sum() - limit;
        if (excess <= 0) {
            return;
        }
        RouterTables tables = router.build();
        int[] users = new int[router.groups.size()];
        Legs.actions(tables).forEach(action -> {
            if (action instanceof Action.UseGroup use) {
                users[use.group()]++;
            }
            Legs.of(tables, action)
                    .filter(leg -> leg.nextHop() >= 0)
                    .flatMap(leg -> tables.nextHops().get(leg.nextHop()).bypasses().stream())
                    .forEach(bypass -> users[bypass.group()]++);
        });
        BitSet bypasses = new BitSet();
        tables.nextHops().forEach(hop -> hop.bypasses().forEach(bypass -> bypasses.set(bypass.group())));
        Set<Integer> gone = new HashSet<>();
        for (int group : IntStream.range(0, users.length)
                .filter(group -> !router.groups.get(group).members().isEmpty())
                .boxed()
                .sorted(Comparator.comparingInt(group ->
                        router.groups.get(group).members().size() == 1 && !bypasses.get(group) ? -1 : users[group]))
                .toList()) {
            if (excess > 0) {
                gone.add(group);
                excess -= cost.applyAsInt(router.groups.get(group));
            }
        }
        router.changeActions(action -> action instanceof Action.UseGroup use && gone.contains(use.group())
                ? router.firstLeg(action).orElseThrow()
                : action);
        router.removeBypasses((hop, bypass) -> gone.contains(bypass.group()));
        router.removeUnusedGroups();
        fallbacks.add(Fallbacks.Kind.GROUPS, gone.size());
    }

    /** Groups that never split get one bucket, which costs nothing. The others share the rest under one cap. */
    private void fitBuckets() {
        if (HardwareNeeds.buckets(router.build(), group -> Splits.buckets(group, limits.buckets()))
                <= limits.maxBuckets()) {
            return;
        }
        int low = 1;
        int high = Split.MAX_BUCKETS;
        while (low < high) {
            int cap = (low + high + 1) / 2;
            if (router.groups.stream().mapToLong(group -> buckets(group, cap)).sum() <= limits.maxBuckets()) {
                low = cap;
            } else {
                high = cap - 1;
            }
        }
        int cap = low;
        fallbacks.add(Fallbacks.Kind.BUCKETS, (int) router.groups.stream()
                .filter(group -> buckets(group, cap) < Splits.buckets(group, limits.buckets()))
                .count());
        router.groups.replaceAll(
                group -> EditableTables.with(group, group.members(), group.cases(), buckets(group, cap)));
    }

    private int buckets(Group group, int cap) {
        boolean splits =
                group.members().stream().map(Group.Member::tier).distinct().count()
                        < group.members().size();
        return splits ? Math.min(Splits.buckets(group, limits.buckets()), Math.max(cap, fewestBuckets(group))) : 1;
    }

    private static int fewestBuckets(Group group) {
        return Math.max(1, HardwareNeeds.weightedLegs(group));
    }
}
