package dev.switchback.planner.scheme.internal.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Loop-free alternates (RFC 5286): a router hands the packet, as it is, to a neighbour whose own shortest paths neither
 * come back nor meet the failure. Of several, the one with the shortest way to the destination wins. O(degree) for each
 * router and destination, once all distances are known.
 */
@AutoService(Scheme.class)
public final class Lfa implements Scheme {
    @Override
    public String name() {
        return "lfa";
    }

    @Override
    public List<SchemeOption> options() {
        return List.of(ProtectionGoal.OPTION);
    }

    @Override
    public Solution solve(Problem problem) {
        return new IgpProtection(
                        problem, (igp, protection) -> (router, target, avoided) -> find(igp, router, target, avoided))
                .solve();
    }

    private static Optional<Alternate> find(IgpPaths igp, int router, int target, BitSet avoided) {
        Network network = igp.network();
        Optional<Alternate> best = Optional.empty();
        double shortest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < network.degree(router); i++) {
            int arc = network.arcOut(router, i);
            int neighbour = network.to(arc);
            double onward = igp.distance(neighbour, target);
            boolean loopFree = !IgpPaths.atMost(igp.distance(neighbour, router) + igp.distance(router, target), onward);
            if (loopFree
                    && igp.weight(arc) + onward < shortest
                    && !avoided.get(Network.linkOf(arc))
                    && igp.everyPathAvoids(neighbour, target, avoided)) {
                shortest = igp.weight(arc) + onward;
                best = Optional.of(new Alternate(arc, List.of()));
            }
        }
        return best;
    }
}
