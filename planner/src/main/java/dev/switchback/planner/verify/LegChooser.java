package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.PlanLiveness;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.internal.Liveness;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says which legs are live in a situation, and what a group makes of that. For one thread. */
final class LegChooser {
    private final List<TableIndex> routers;
    private final ScenarioSignals situation;
    private final @Nullable PlanLiveness[] livenessByNode;
    private Selection selection = new Selection(1);
    private int room = 1;

    LegChooser(List<TableIndex> routers, ScenarioSignals situation) {
        this.routers = routers;
        this.situation = situation;
        livenessByNode = new PlanLiveness[routers.size()];
    }

    /** A packet that has taken a bypass at this router gets no other. */
    boolean isLive(int node, Leg leg, int trafficClass, boolean bypassed) {
        return liveness(node).isLive(leg, bypassed ? Liveness.NO_BYPASS : trafficClass);
    }

    GroupModel.Shares shares(int node, int position, int trafficClass, boolean bypassed) {
        GroupModel group = routers.get(node).group(position);
        PlanLiveness liveness = liveness(node);
        int asked = bypassed ? Liveness.NO_BYPASS : trafficClass;
        if (group.split.minLiveLegs() > 1 && !liveness.isGroupLive(position, asked)) {
            return GroupModel.Shares.NONE;
        }
        List<Group.Member> members = group.members;
        if (members.size() > room) {
            room = members.size();
            selection = new Selection(room);
        }
        int activeCase = group.split.activeCase(
                signal -> situation.isDown(node, signal),
                member -> liveness.isLive(members.get(member).leg(), Liveness.SOME_CLASS));
        return group.shares(
                activeCase,
                signal -> situation.isDown(node, signal),
                member -> liveness.isLive(members.get(member).leg(), asked),
                selection);
    }

    private PlanLiveness liveness(int node) {
        PlanLiveness liveness = livenessByNode[node];
        if (liveness == null) {
            liveness = new PlanLiveness(routers.get(node).tables, signal -> situation.isDown(node, signal));
            livenessByNode[node] = liveness;
        }
        return liveness;
    }
}
