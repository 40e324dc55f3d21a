package dev.switchback.planner.label.internal;

import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Makes one label stand for a stack of them. It follows the stack through the tables of the intact network, and gives each
 * router on the way an entry that swaps one label, until only the stack's last label is left.
 */
final class BindingSegments {
    private static final int MAX_HOPS = 254;
    private static final int MAX_LABEL = (1 << 20) - 1;

    private final Network network;
    private final List<EditableTables> routers;
    private final Map<Stop, Integer> labels = new HashMap<>();

    /** A stack, top first, as it reaches a router. */
    private record Stop(int node, List<Integer> stack) {}

    BindingSegments(Network network, List<EditableTables> routers) {
        this.network = network;
        this.routers = routers;
    }

    /** The leg with its top labels, so many of them, bound to one. Empty if a router on the way has no room for a label. */
    Optional<Leg> bind(int node, Leg leg, int count) {
        int next = leg.nextHop() == Leg.LOOK_UP_AGAIN ? node : neighbour(node, leg);
        if (next == RouterTables.NONE) {
            return Optional.empty();
        }
        return labelFor(new Stop(next, leg.push().subList(0, count))).map(label -> {
            List<Integer> push =
                    new ArrayList<>(leg.push().subList(count - 1, leg.push().size()));
            push.set(0, label);
            return new Leg(leg.pop(), push, leg.nextHop(), leg.signals(), leg.rateLimitBps(), leg.entropy());
        });
    }

    private Optional<Integer> labelFor(Stop first) {
        Deque<Map.Entry<Stop, Leg>> way = new ArrayDeque<>();
        Map<Integer, Integer> added = new HashMap<>();
        Stop at = first;
        for (int step = 0; at.stack.size() > 1 && !labels.containsKey(at); step++) {
            EditableTables router = routers.get(at.node);
            Leg leg = Optional.ofNullable(router.ilm.get(at.stack.get(0)))
                    .flatMap(router::firstLeg)
                    .orElse(null);
            if (leg == null || step > MAX_HOPS) {
                return Optional.empty();
            }
            int next = at.node;
            if (leg.nextHop() != Leg.LOOK_UP_AGAIN) {
                next = neighbour(at.node, leg);
                int size = router.ilm.size() + added.merge(at.node, 1, Integer::sum);
                if (next == RouterTables.NONE
                        || router.ilm.lastKey() + size > MAX_LABEL
                        || (router.limits.maxIlm() > 0 && size > router.limits.maxIlm())) {
                    return Optional.empty();
                }
                way.push(Map.entry(at, leg));
            }
            at = new Stop(
                    next,
                    Stream.concat(leg.push().stream(), at.stack.stream().skip(leg.pop() ? 1 : 0))
                            .toList());
        }
        int label = labels.getOrDefault(at, at.stack.get(0));
        for (Map.Entry<Stop, Leg> hop : way) {
            EditableTables router = routers.get(hop.getKey().node);
            int own = router.ilm.lastKey() + 1;
            router.ilm.put(own, new Leg(true, List.of(label), hop.getValue().nextHop()));
            labels.put(hop.getKey(), own);
            label = own;
        }
        return Optional.of(label);
    }

    private int neighbour(int node, Leg leg) {
        RouterTables tables = routers.get(node).original;
        int link = leg.nextHop() < 0
                ? RouterTables.NONE
                : tables.ports()
                        .get(tables.nextHops().get(leg.nextHop()).port())
                        .link();
        return link == RouterTables.NONE ? link : network.to(network.arcFrom(node, link));
    }
}
