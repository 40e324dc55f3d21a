package dev.switchback.planner.label.internal;

import dev.switchback.control.internal.plan.HardwareNeeds;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.internal.Fallbacks;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Brings a router within {@code max_push}: by binding segments, and where those do not suffice by leaving repairs out. */
final class PushFitter {
    private final int node;
    private final EditableTables router;
    private final BindingSegments bindings;
    private final Fallbacks fallbacks;
    private final int limit;

    PushFitter(int node, EditableTables router, BindingSegments bindings, Fallbacks fallbacks) {
        this.node = node;
        this.router = router;
        this.bindings = bindings;
        this.fallbacks = fallbacks;
        limit = router.limits.maxPush();
    }

    /** Binds as few labels as will do, since the labels beneath a binding segment let many entries share it. */
    void bind() {
        if (limit == 0) {
            return;
        }
        RouterTables before = router.build();
        ToIntFunction<Action> depth = HardwareNeeds.pushDepths(before);
        Map<Leg, Leg> bound = new HashMap<>();

        Legs.actions(before)
                .distinct()
                .flatMap(action -> Legs.of(before, action))
                .forEach(leg -> {
                    int excess = depth.applyAsInt(leg) - limit;
                    bind(leg, excess, bound);
                    int left = excess - Math.max(0, leg.push().size() - 1);
                    if (left > 0 && leg.nextHop() >= 0) {
                        before.nextHops().get(leg.nextHop()).bypasses().stream()
                                .flatMap(bypass -> Legs.of(before.groups().get(bypass.group())))
                                .forEach(tunnel -> bind(tunnel, tunnel.push().size(), bound));
                    }
                });
        router.changeLegs(leg -> bound.getOrDefault(leg, leg));
    }

    /** Leaves out the bypasses, and then the legs, that still push too much. A group keeps at least one leg. */
    void giveUpRepairs() {
        if (limit == 0) {
            return;
        }
        RouterTables before = router.build();
        ToIntFunction<Action> depth = HardwareNeeds.pushDepths(before);
        Set<Integer> overloadedHops = Legs.actions(before)
                .distinct()
                .flatMap(action -> Legs.of(before, action))
                .filter(leg -> Legs.labelsPushed(leg) <= limit && depth.applyAsInt(leg) > limit)
                .map(Leg::nextHop)
                .collect(Collectors.toSet());
        fallbacks.add(Fallbacks.Kind.GAPS, router.removeBypasses((hop, bypass) -> overloadedHops.contains(hop)));
        router.removeUnusedGroups();
        ToIntFunction<Action> remaining = HardwareNeeds.pushDepths(router.build());
        for (int group = 0; group < router.groups.size(); group++) {
            List<Leg> legs = Legs.of(router.groups.get(group)).toList();
            IntPredicate fits = member -> remaining.applyAsInt(legs.get(member)) <= limit;
            if (IntStream.range(0, legs.size()).anyMatch(fits)) {
                fallbacks.add(Fallbacks.Kind.GAPS, router.keepMembers(group, fits));
            }
        }
    }

    private void bind(Leg leg, int excess, Map<Leg, Leg> bound) {
        int count = Math.min(leg.push().size(), excess + 1);
        if (count > 1 && !bound.containsKey(leg)) {
            Optional<Leg> shorter = bindings.bind(node, leg, count);
            bound.put(leg, shorter.orElse(leg));
            fallbacks.add(Fallbacks.Kind.BINDING_SEGMENTS, shorter.isPresent() ? 1 : 0);
        }
    }
}
