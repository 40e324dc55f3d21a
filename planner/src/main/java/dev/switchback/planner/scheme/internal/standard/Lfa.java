package dev.switchback.planner.scheme.internal.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.TableSize;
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
        return IgpProtection.OPTIONS;
    }

    @Override
    public void checkSize(Network network, int destinations) {
        TableSize.requireAllPairs(network);
    }

    @Override
    public Solution solve(Problem problem) {
        return new IgpProtection(
                        problem, (igp, protection) -> (router, target, avoided) -> find(igp, router, target, avoided))
                .solve();
    }

    static Optional<Alternate> find(IgpPaths igp, int router, int target, BitSet avoided) {
        Network network = igp.network();
        Optional<Alternate> best = Optional.empty();
        double shortest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < network.degree(router); i++) {
            int arc = network.arcOut(router, i);
            double length = igp.weight(arc) + igp.distance(network.to(arc), target);
            if (length < shortest && isLoopFree(igp, arc, target, avoided)) {
                shortest = length;
                best = Optional.of(new Alternate(arc, List.of()));
            }
        }
        return best;
    }

    /** Inequality 1 of RFC 5286, for the neighbour at an arc's end, whose paths must keep clear of some links too. */
    static boolean isLoopFree(IgpPaths igp, int arc, int target, BitSet avoided) {
        Network network = igp.network();
        int router = network.from(arc);
        int neighbour = network.to(arc);
        boolean comesBack = network.carriesTransit(router)
                && IgpPaths.atMost(
                        igp.distance(neighbour, router) + igp.distance(router, target),
                        igp.distance(neighbour, target));
        return !comesBack
                && network.mayCarry(arc, target)
                && igp.toward(target).reaches(neighbour)
                && !avoided.get(Network.linkOf(arc))
                && igp.everyPathAvoids(neighbour, target, avoided);
    }
}
