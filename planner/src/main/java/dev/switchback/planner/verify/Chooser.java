package dev.switchback.planner.verify;

import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.group.Selection;
import java.util.List;

/** Says which legs are live in a situation, and what a group makes of that. For one thread. */
final class Chooser {
    private static final int SOME_CLASS = -2;
    private static final int NO_BYPASS = -3;

    private final List<TableIndex> routers;
    private final Situation situation;
    private Selection selection = new Selection(1);
    private int room = 1;

    Chooser(List<TableIndex> routers, Situation situation) {
        this.routers = routers;
        this.situation = situation;
    }

    /** A packet that has taken a bypass at this router gets no other. */
    boolean isLive(int node, Leg leg, int trafficClass, boolean bypassed) {
        return isLive(node, leg, bypassed ? NO_BYPASS : trafficClass);
    }

    GroupModel.Shares shares(int node, GroupModel group, int trafficClass, boolean bypassed) {
        List<Group.Member> members = group.members;
        if (members.size() > room) {
            room = members.size();
            selection = new Selection(room);
        }
        int activeCase = group.split.activeCase(
                signal -> situation.isDown(node, signal),
                member -> isLive(node, members.get(member).leg(), SOME_CLASS));
        return group.shares(
                activeCase, member -> isLive(node, members.get(member).leg(), trafficClass, bypassed), selection);
    }

    private boolean isLive(int node, Leg leg, int trafficClass) {
        for (int i = 0; i < leg.signals().size(); i++) {
            if (situation.isDown(node, leg.signals().get(i))) {
                return false;
            }
        }
        if (leg.nextHop() == Leg.LOOK_UP_AGAIN) {
            return true;
        }
        NextHop hop = routers.get(node).tables.nextHops().get(leg.nextHop());
        if (!situation.isDown(node, hop.signal())) {
            return true;
        }
        if (trafficClass == SOME_CLASS) {
            return hop.bypasses().stream().anyMatch(bypass -> hasLiveLeg(node, bypass.group()));
        }
        return trafficClass != NO_BYPASS && hasLiveLeg(node, TableIndex.bypassOf(hop, trafficClass));
    }

    private boolean hasLiveLeg(int node, int group) {
        return group != RouterTables.NONE
                && routers.get(node).tables.groups().get(group).members().stream()
                        .anyMatch(member -> isLive(node, member.leg(), NO_BYPASS));
    }
}
