package dev.switchback.planner.internal;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.ResilientPolicy;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Shows the verifier the policy that routers are told to use, which a plan does not hold. */
public final class DefaultPolicy {
    private DefaultPolicy() {}

    /** The plan with its router's policy in each group that names none, if the verifier treats it differently from the standard one. */
    public static Plan appliedTo(Plan plan, IntFunction<String> policies) {
        List<RouterTables> routers = IntStream.range(0, plan.routers().size())
                .mapToObj(node -> appliedTo(plan.routers().get(node), policies.apply(node)))
                .toList();
        return routers.equals(plan.routers()) ? plan : plan.withRouters(routers);
    }

    private static RouterTables appliedTo(RouterTables tables, String policy) {
        if (!policy.equals(ResilientPolicy.NAME)) {
            return tables;
        }
        return new RouterTables(
                tables.address(),
                tables.ports(),
                tables.signals(),
                tables.nextHops(),
                tables.groups().stream()
                        .map(group -> group.policy() != null
                                ? group
                                : new Group(
                                        group.members(),
                                        group.cases(),
                                        group.exact(),
                                        group.buckets(),
                                        policy,
                                        group.minLiveLegs(),
                                        group.kept()))
                        .toList(),
                tables.ilm(),
                tables.fec(),
                tables.noticeHops());
    }
}
