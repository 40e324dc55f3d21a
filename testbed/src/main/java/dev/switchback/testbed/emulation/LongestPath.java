package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.testbed.internal.meter.EdgeHost;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the longest that a probe of any demand can take through the intact network, by walking the tables. It decides
 * when a fault that has no time happens, which therefore does not depend on which flows are sent. No result is computed
 * from it.
 */
final class LongestPath {
    private static final int MAX_LOOKUPS = 255;

    private final Plan plan;
    private final Wiring wiring;
    private final IntToLongFunction arcNs;
    private final List<Int2ObjectHashMap<Action>> labels = new ArrayList<>();
    private final List<Long2ObjectHashMap<Action>> routes = new ArrayList<>();
    private final Map<Visit, Long> known = new HashMap<>();
    private int target;
    private int address;
    private int trafficClass;

    private record Stack(int label, @Nullable Stack below) {}

    private record Visit(int node, int group, @Nullable Stack stack) {}

    private LongestPath(Plan plan, Wiring wiring, IntToLongFunction arcNs) {
        this.plan = plan;
        this.wiring = wiring;
        this.arcNs = arcNs;
        Map<String, Prefix> prefixes = new HashMap<>();
        for (RouterTables tables : plan.routers()) {
            Int2ObjectHashMap<Action> byLabel = new Int2ObjectHashMap<>();
            tables.ilm().forEach(entry -> byLabel.put(entry.label(), entry.action()));
            Long2ObjectHashMap<Action> byPrefix = new Long2ObjectHashMap<>();
            for (FecEntry entry : tables.fec()) {
                Prefix prefix = prefixes.computeIfAbsent(entry.prefix(), Prefix::parse);
                if (!prefix.address().isIpv6()) {
                    byPrefix.put(key(prefix.address().toInt(), prefix.length(), entry.trafficClass()), entry.action());
                }
            }
            labels.add(byLabel);
            routes.add(byPrefix);
        }
    }

    /** {@code arcNs} gives the time that a probe takes over an arc. */
    static long ns(Plan plan, Wiring wiring, List<Demand> demands, IntToLongFunction arcNs) {
        LongestPath walk = new LongestPath(plan, wiring, arcNs);
        long longestNs = 0;
        for (List<Demand> alike : demands.stream()
                .collect(Collectors.groupingBy(demand -> List.of(demand.target(), demand.trafficClass())))
                .values()) {
            walk.known.clear();
            walk.target = alike.get(0).target();
            walk.address = EdgeHost.of(plan, walk.target).address();
            walk.trafficClass = alike.get(0).trafficClass();
            for (Demand demand : alike) {
                longestNs = Math.max(longestNs, walk.lookUp(demand.source(), null, 0));
            }
        }
        return longestNs;
    }

    private long lookUp(int node, @Nullable Stack stack, int depth) {
        if (depth > MAX_LOOKUPS || (stack == null && node == target)) {
            return 0;
        }
        if (stack != null && stack.label() < Legs.MIN_INCOMING_LABEL) {
            return lookUp(node, stack.below(), depth + 1);
        }
        Action action = stack == null ? route(node) : labels.get(node).get(stack.label());
        if (action instanceof Action.UseGroup use) {
            return choose(node, use.group(), stack, depth);
        }
        return action instanceof Leg leg ? take(node, leg, stack, depth) : 0;
    }

    private long choose(int node, int group, @Nullable Stack stack, int depth) {
        Visit visit = new Visit(node, group, stack);
        Long seenNs = known.putIfAbsent(visit, 0L);
        if (seenNs != null) {
            return seenNs;
        }
        List<Group.Member> members =
                plan.routers().get(node).groups().get(group).members();
        int first = members.stream().mapToInt(LongestPath::rank).min().orElse(0);
        long longestNs = 0;
        for (Group.Member member : members) {
            if (rank(member) == first) {
                longestNs = Math.max(longestNs, take(node, member.leg(), stack, depth));
            }
        }
        known.put(visit, longestNs);
        return longestNs;
    }

    /** While all is up, only the members of the lowest rank carry traffic. */
    private static int rank(Group.Member member) {
        return 2 * member.tier() + (member.weight() > 0 ? 0 : 1);
    }

    private long take(int node, Leg leg, @Nullable Stack before, int depth) {
        Stack stack = leg.pop() && before != null ? before.below() : before;
        for (int i = leg.push().size() - 1; i >= 0; i--) {
            stack = new Stack(leg.push().get(i), stack);
        }
        if (leg.nextHop() == Leg.VIA_GROUP) {
            return choose(node, leg.nextGroup(), stack, depth);
        }
        if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
            return lookUp(node, stack, depth + 1);
        }
        int arc = wiring.arcOut(
                node, plan.routers().get(node).nextHops().get(leg.nextHop()).port());
        return arc == Wiring.NO_ARC ? 0 : arcNs.applyAsLong(arc) + lookUp(wiring.to(arc), stack, depth + 1);
    }

    private @Nullable Action route(int node) {
        for (int wanted : new int[] {trafficClass, RouterTables.ANY_CLASS}) {
            for (int length = Integer.SIZE; length >= 0; length--) {
                Action action = routes.get(node).get(key(address, length, wanted));
                if (action != null) {
                    return action;
                }
            }
        }
        return null;
    }

    private static long key(int address, int length, int trafficClass) {
        return (Integer.toUnsignedLong(address) >>> (Integer.SIZE - length)) << 16 | length << 8 | (trafficClass + 1);
    }
}
