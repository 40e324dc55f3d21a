package dev.switchback.planner.internal;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.ResilientPolicy;

/** Shows the verifier the policy that routers are told to use, which a plan does not hold. */
public final class DefaultPolicy {
    private DefaultPolicy() {}

    /** The plan with that policy in each group that names none, if the verifier treats it differently from the standard one. */
    public static Plan appliedTo(Plan plan, String policy) {
        if (!policy.equals(ResilientPolicy.NAME)) {
            return plan;
        }
        return plan.withRouters(plan.routers().stream()
                .map(tables -> new RouterTables(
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
                        tables.noticeHops()))
                .toList());
    }
}
