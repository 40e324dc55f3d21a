package dev.switchback.planner.scheme.internal.igp;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.List;

/** Shortest paths by the network's own weights, split evenly at every router, with parallel links as separate next hops. */
@AutoService(Scheme.class)
public final class Ecmp implements Scheme {
    @Override
    public String name() {
        return "ecmp";
    }

    @Override
    public List<SchemeOption> options() {
        return List.of(IgpTables.CONVERGENCE);
    }

    @Override
    public void checkSize(Network network, int destinations) {
        TableSize.requireTrees(network, destinations);
    }

    @Override
    public Solution solve(Problem problem) {
        TableSize.requireTrees(problem);
        return IgpTables.solve(problem, IgpTables.givenWeights(problem.network()), IgpTables.convergenceNs(problem));
    }
}
